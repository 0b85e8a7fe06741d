using System.Runtime.InteropServices;
using Linescan.Simulation.Kernel;

namespace Linescan.Tests.Simulation.Kernel;

/// <summary>A descriptor of the emulated device, called as a C program would: with a request code and the words of a struct.</summary>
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
            return Call(KernelHeader.SM_XFER_DATA32, 1 << 16, (uint)words.Length * 4, (uint)data, (uint)((ulong)data >> 32));
        }
    }

    public void Signal() => device.Interrupt(_descriptor, 0);

    public void Dispose() => device.Close(_descriptor);
}
