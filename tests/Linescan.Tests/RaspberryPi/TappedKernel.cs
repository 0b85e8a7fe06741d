using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Linescan.RaspberryPi.Kernel;
using Linescan.Simulation.Kernel;

namespace Linescan.Tests.RaspberryPi;

/// <summary>
/// Shows each ioctl to a test before the emulated device gets it. Threads are interrupted by real signals.
/// </summary>
/// <param name="device">Answers the calls.</param>
/// <param name="tap">
/// Gets the request and a copy of its argument. Returns an errno to fail the call with, or 0 to pass it on.
/// </param>
internal sealed unsafe class TappedKernel(EmulatedPioDevice device, Func<uint, byte[], int> tap) : IPioKernel
{
    private static readonly ConcurrentDictionary<int, TappedKernel> Owners = new();

    private readonly LinuxKernel _linux = new();

    public delegate* unmanaged<int, nuint, void*, int> Ioctl => &Entry;

    public long Nanoseconds => device.Nanoseconds;

    public bool HasVirtualTime => device.HasVirtualTime;

    public delegate* unmanaged<int, long> Clock => device.Clock;

    public bool SleepsInReads { get; init; }

    public nuint CurrentThread => _linux.CurrentThread;

    public int Open(string path)
    {
        int descriptor = device.Open(path);
        Owners[descriptor] = this;
        return descriptor;
    }

    public void Close(int descriptor)
    {
        Owners.TryRemove(descriptor, out _);
        device.Close(descriptor);
    }

    public void Interrupt(int descriptor, nuint thread) => _linux.Interrupt(descriptor, thread);

    public IDisposable Repeat(TimeSpan period, Action action) => device.Repeat(period, action);

    public void RethrowCause() => device.RethrowCause();

    [UnmanagedCallersOnly]
    private static int Entry(int descriptor, nuint request, void* argument) =>
        Owners[descriptor].Answer(descriptor, (uint)request, argument);

    private int Answer(int descriptor, uint request, void* argument)
    {
        int errno = tap(request, new Span<byte>(argument, (int)(request >> 16) & 0x3FFF).ToArray());
        Marshal.SetLastSystemError(errno);
        return errno == 0 ? device.Ioctl(descriptor, request, argument) : -1;
    }
}
