using System.Diagnostics;

namespace Linescan.RaspberryPi.Playing;

/// <summary>Real time. On Linux it is CLOCK_MONOTONIC, which the native helper reads too.</summary>
internal sealed class SteadyClock : IHostClock
{
    private const long Millisecond = 1_000_000;

    // A sleep ends late, so the end of a wait is spun.
    private const int SpunMilliseconds = 2;

    public long Nanoseconds => Stopwatch.GetTimestamp() * (1000 * Millisecond / Stopwatch.Frequency);

    public bool HasVirtualTime => false;

    public void WaitUntil(long nanoseconds, CancellationToken cancellation)
    {
        for (long left; (left = nanoseconds - Nanoseconds) > 0; )
        {
            if (
                (left / Millisecond) - SpunMilliseconds is > 0 and var sleep
                && cancellation.WaitHandle.WaitOne((int)Math.Min(sleep, int.MaxValue))
            )
            {
                cancellation.ThrowIfCancellationRequested();
            }
        }
    }
}
