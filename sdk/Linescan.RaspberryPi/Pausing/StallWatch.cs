using Linescan.RaspberryPi.Kernel;

namespace Linescan.RaspberryPi.Pausing;

/// <summary>Looks at the sampler's RXSTALL bit while the drain is blocked in its reads.</summary>
internal sealed class StallWatch(PioFile file, int machine, StallLog log)
{
    public static readonly TimeSpan Period = TimeSpan.FromMicroseconds(250);

    public void Look()
    {
        long before = file.Kernel.RawNanoseconds;

        // The drain makes the same call, and reports a device that fails.
        if (file.TryTakeStall(machine, out bool stalled) >= 0)
        {
            log.Add(before, file.Kernel.RawNanoseconds, stalled);
        }
    }
}
