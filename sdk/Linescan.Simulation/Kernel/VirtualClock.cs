using Linescan.RaspberryPi.Playing;

namespace Linescan.Simulation.Kernel;

/// <summary>The time of an emulated SPI or GPIO device. It passes only in waits and in the device's calls.</summary>
internal sealed class VirtualClock : IHostClock
{
    public const long Nanosecond = 1000;

    public long Picoseconds { get; set; }

    public long Nanoseconds => (Picoseconds + Nanosecond - 1) / Nanosecond;

    /// <summary>
    /// Clear this to have the host treat the device as hardware, which does not wait for a slow reader.
    /// </summary>
    public bool HasVirtualTime { get; set; } = true;

    /// <summary>Given the length of a wait in nanoseconds, says by how many it is overslept.</summary>
    public Func<long, CancellationToken, long>? Oversleep { get; set; }

    public void WaitUntil(long nanoseconds, CancellationToken cancellation)
    {
        if (nanoseconds * Nanosecond > Picoseconds)
        {
            Picoseconds =
                (nanoseconds + (Oversleep?.Invoke(nanoseconds - Nanoseconds, cancellation) ?? 0)) * Nanosecond;
        }
    }
}
