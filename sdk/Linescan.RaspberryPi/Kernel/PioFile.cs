using System.Runtime.InteropServices;

namespace Linescan.RaspberryPi.Kernel;

/// <summary>
/// An open PIO device. Arguments are given as the 32-bit words they consist of, with <see cref="Pair"/> for two 16-bit
/// fields.
/// The <c>Try</c> calls return the driver's result or an errno negated; the others throw.
/// </summary>
internal sealed unsafe class PioFile(IPioKernel kernel, string path, int descriptor) : IDisposable
{
    public const uint FromMachine = 1;

    // A call that returns n > 0 writes n bytes back, even past the end of its argument.
    private const int ArgumentWords = 64;
    private const uint FifoDebugAddress = 0xF000_0008;

    public IPioKernel Kernel => kernel;

    public string Path => path;

    public int Descriptor => descriptor;

    public static PioFile Open(IPioKernel kernel, string path)
    {
        int descriptor = kernel.Open(path);
        return descriptor >= 0 ? new PioFile(kernel, path, descriptor) : throw PioErrors.CannotOpen(path, -descriptor);
    }

    public static uint Pair(int low, uint high) => (ushort)low | (high << 16);

    public void Call(PioRequest request, params ReadOnlySpan<uint> words) => Check(request, Try(request, words));

    public int Try(PioRequest request, params ReadOnlySpan<uint> words)
    {
        uint* argument = stackalloc uint[ArgumentWords];
        words.CopyTo(new Span<uint>(argument, ArgumentWords));
        int result;
        do
        {
            result = Invoke(request, argument);
        } while (result == -Errno.Interrupted);
        return result;
    }

    public void Check(PioRequest request, int result)
    {
        if (result < 0)
        {
            kernel.RethrowCause();
            throw PioErrors.Refused(path, request, -result);
        }
    }

    /// <summary>
    /// Reads from a machine by DMA. After a signal it goes on, from where the driver got to, while
    /// <paramref name="goOn"/> says so.
    /// </summary>
    public int TryRead(int machine, byte* destination, int bytes, Func<bool> goOn)
    {
        uint* argument = stackalloc uint[ArgumentWords];
        argument[0] = Pair(machine, FromMachine);
        argument[1] = (uint)bytes;
        *(byte**)(argument + 2) = destination;
        int result;
        do
        {
            result = Invoke(PioRequest.Transfer, argument);
        } while (result == -Errno.Interrupted && goOn());
        return result;
    }

    /// <summary>Asks one-shot DMA for a chunk and does not wait for it. Old drivers answer EINVAL.</summary>
    public int TryQueue(int machine, int bytes) => Try(PioRequest.Transfer, Pair(machine, FromMachine), (uint)bytes);

    /// <summary>Reads and clears a machine's RXSTALL bit.</summary>
    public int TryTakeStall(int machine, out bool stalled)
    {
        uint bits = 0;
        int result = AccessFifoDebug(PioRequest.ReadRegisters, &bits);
        bits &= 1u << machine;
        stalled = bits != 0;
        return result >= 0 && stalled ? AccessFifoDebug(PioRequest.WriteRegisters, &bits) : result;
    }

    /// <summary>Stops machines and parks the pins, as far as the device still allows.</summary>
    public void TryPark(uint machineMask, int machine, uint outputs, uint idle)
    {
        Try(PioRequest.SetEnabled, machineMask);
        Try(PioRequest.SetPins, (uint)machine, idle, outputs);
    }

    public void Dispose() => kernel.Close(descriptor);

    private int AccessFifoDebug(PioRequest request, uint* value)
    {
        ulong address = (nuint)value;
        return Try(request, FifoDebugAddress, sizeof(uint), (uint)address, (uint)(address >> 32));
    }

    private int Invoke(PioRequest request, uint* argument)
    {
        int result = kernel.Ioctl(descriptor, request.Code, argument);
        return result < 0 ? -Marshal.GetLastSystemError() : result;
    }
}
