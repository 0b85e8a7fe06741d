using System.Runtime.InteropServices;

namespace Linescan.RaspberryPi.Kernel;

/// <summary>The C library's <c>struct timespec</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct TimeSpec(nint Seconds, nint Nanoseconds)
{
    private const long NanosecondsPerSecond = 1_000_000_000;

    public long TotalNanoseconds => (Seconds * NanosecondsPerSecond) + Nanoseconds;

    public static TimeSpec From(TimeSpan time)
    {
        var (seconds, rest) = Math.DivRem(time.Ticks * TimeSpan.NanosecondsPerTick, NanosecondsPerSecond);
        return new TimeSpec((nint)seconds, (nint)rest);
    }
}
