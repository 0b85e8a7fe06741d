using System.Runtime.InteropServices;
using Linescan.Simulation.Kernel;

namespace Linescan.Tests.Simulation.Kernel;

/// <summary>
/// A descriptor of the emulated device, called as a C program would: with a request code and the words of a struct.
/// </summary>
internal sealed unsafe class RawFile(EmulatedPioDevice device) : IDisposable
{
    private readonly int _descriptor = device.Open("/dev/pio0");

    /// <summary>The argument as the last call left it.</summary>
    public uint[] Argument { get; } = new uint[64];

    /// <summary>Returns the result, or the errno negated.</summary>
    public int Call(uint request, params ReadOnlySpan<uint> words)
    {
        Array.Fill(Argument, 0u);
        words.CopyTo(Argument);
        fixed (uint* argument = Argument)
        {
            int result = device.Ioctl(_descriptor, request, argument);
            return result == -1 ? -Marshal.GetLastSystemError() : result;
        }
    }

    /// <summary>Reads from machine 0 by DMA.</summary>
    public int Read(Span<uint> words)
    {
        fixed (uint* data = words)
        {
            return Call(
                KernelHeader.SM_XFER_DATA32,
                1 << 16,
                (uint)words.Length * 4,
                (uint)data,
                (uint)((ulong)data >> 32)
            );
        }
    }

    /// <summary>Fills machine 0's FIFO to its threshold with no DMA running, as a run that is stopped may do.</summary>
    public void LeaveRequestStanding()
    {
        Call(KernelHeader.SM_CONFIG_XFER32, 1 << 16, 128, 4);
        for (int word = 0; word < 8; word++)
        {
            Call(KernelHeader.SM_EXEC, (uint)Pio.Asm.Push() << 16);
        }
    }

    /// <summary>Reads machine 0's RXSTALL bit.</summary>
    public bool HasStalled()
    {
        const uint FifoDebug = 0xF000_0008;
        uint bits = 0;
        ulong address = (ulong)&bits;
        Call(KernelHeader.READ_HW, FifoDebug, sizeof(uint), (uint)address, (uint)(address >> 32));
        return (bits & 1) != 0;
    }

    public void Signal() => device.Interrupt(_descriptor, 0);

    public void Dispose() => device.Close(_descriptor);
}
