using Linescan.Simulation.Pio;
using static Linescan.Simulation.Kernel.LinuxError;

namespace Linescan.Simulation.Kernel;

/// <summary>The two ways in which a call takes time. Nothing else runs the PIO block.</summary>
internal sealed class VirtualTime(PioBlock block)
{
    public const long FirmwareCall = PioBlock.CyclesPerSecond / 100_000;

    // Signals are noticed this often, so even a busy program is interrupted within milliseconds.
    private const long Slice = PioBlock.CyclesPerSecond / 1000;

    public static long Cycles(TimeSpan time) => time.Ticks * (PioBlock.CyclesPerSecond / TimeSpan.TicksPerSecond);

    public void Spend(long cycles)
    {
        for (long end = block.Cycle + cycles; block.Cycle < end;)
        {
            block.RunUntil(end);
        }
    }

    /// <summary>Runs until a condition holds. Where the real driver would sleep for ever, this gives ETIMEDOUT.</summary>
    /// <remarks>As in the driver, a wait that has a timeout ignores signals.</remarks>
    public int Await<T>(Client client, T subject, Func<T, bool> isDone, long timeout = long.MaxValue)
    {
        long start = block.Cycle;
        while (!isDone(subject))
        {
            if (timeout == long.MaxValue && client.TakeSignal())
            {
                return -EINTR;
            }

            block.RunUntil(block.Cycle + Slice);
            if (!isDone(subject) && (block.IsAtRest || block.Cycle - start >= timeout))
            {
                return -ETIMEDOUT;
            }
        }

        return 0;
    }
}
