using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace Linescan.RaspberryPi.Kernel;

/// <summary>The real system calls.</summary>
internal sealed unsafe class LinuxKernel : IPioKernel
{
    private const int ReadWrite = 2;
    private const int CloseOnExec = 0x80000;
    private const int RawMonotonicClock = 4;

    private readonly delegate* unmanaged<byte*, int, int, int> _open = (delegate* unmanaged<byte*, int, int, int>)
        Libc.Find("open");
    private readonly delegate* unmanaged<int, int> _close = (delegate* unmanaged<int, int>)Libc.Find("close");
    private readonly delegate* unmanaged<nuint> _self = (delegate* unmanaged<nuint>)Libc.Find("pthread_self");
    private readonly delegate* unmanaged<int, TimeSpec*, int> _time = (delegate* unmanaged<int, TimeSpec*, int>)
        Libc.Find("clock_gettime");

    public delegate* unmanaged<int, nuint, void*, int> Ioctl { get; } =
        (delegate* unmanaged<int, nuint, void*, int>)Libc.Find("ioctl");

    // On Linux the stopwatch is CLOCK_MONOTONIC in nanoseconds.
    public long Nanoseconds => Stopwatch.GetTimestamp();

    public long RawNanoseconds
    {
        get
        {
            TimeSpec now;
            _time(RawMonotonicClock, &now);
            return now.TotalNanoseconds;
        }
    }

    public bool HasVirtualTime => false;

    public bool SleepsInReads => true;

    public nuint CurrentThread => _self();

    public int Open(string path)
    {
        fixed (byte* name = Encoding.UTF8.GetBytes(path + '\0'))
        {
            int descriptor = _open(name, ReadWrite | CloseOnExec, 0);
            return descriptor < 0 ? -Marshal.GetLastSystemError() : descriptor;
        }
    }

    public void Close(int descriptor) => _close(descriptor);

    public void Interrupt(int descriptor, nuint thread) => InterruptSignal.Send(thread);

    public void RethrowCause()
    {
        // Linux says all it has to say through errno.
    }
}
