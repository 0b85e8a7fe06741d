using Linescan.Simulation.Pio;
using static Linescan.Simulation.Kernel.LinuxError;

namespace Linescan.Simulation.Kernel;

/// <summary>
/// The two ways in which a call takes time, and what happens meanwhile. Nothing else runs the PIO block.
/// </summary>
internal sealed class VirtualTime(PioBlock block)
{
    public const long Microsecond = PioBlock.CyclesPerSecond / 1_000_000;
    public const long FirmwareCall = 10 * Microsecond;

    // Signals are noticed this often, so even a busy program is interrupted within milliseconds.
    private const long Slice = 1000 * Microsecond;

    private readonly List<Alarm> _alarms = [];

    public static long Cycles(TimeSpan time) => time.Ticks * (PioBlock.CyclesPerSecond / TimeSpan.TicksPerSecond);

    /// <summary>
    /// Does something once. Set from inside a run of the block, the delay counts from the end of that run.
    /// </summary>
    public void After(long cycles, Action action) => _alarms.Add(new Alarm(cycles, action, repeats: false));

    /// <summary>Does something again and again, until the action that is returned is called.</summary>
    public Action Every(long cycles, Action action)
    {
        var alarm = new Alarm(cycles, action, repeats: true);
        _alarms.Add(alarm);
        return () => _alarms.Remove(alarm);
    }

    public void Spend(long cycles)
    {
        for (long end = block.Cycle + cycles; block.Cycle < end; )
        {
            Advance(end);
        }
    }

    /// <summary>
    /// Runs until a condition holds. Where the real driver would sleep for ever, this gives ETIMEDOUT.
    /// </summary>
    /// <remarks>As in the driver, a wait that has a timeout ignores signals.</remarks>
    public int Await<T>(Client client, T subject, Func<T, bool> isDone, long timeout = long.MaxValue)
    {
        long start = block.Cycle;
        bool hasTimeout = timeout != long.MaxValue;
        while (!isDone(subject))
        {
            if (!hasTimeout && client.TakeSignal())
            {
                return -EINTR;
            }

            bool mayWake = MayWake(hasTimeout);
            Advance(block.Cycle + Slice);
            mayWake |= MayWake(hasTimeout);
            if (!isDone(subject) && ((block.IsAtRest && !mayWake) || block.Cycle - start >= timeout))
            {
                return -ETIMEDOUT;
            }
        }

        return 0;
    }

    /// <summary>
    /// Whether an alarm may yet move a block that is at rest. Repeating ones are waited for only up to a timeout.
    /// </summary>
    private bool MayWake(bool hasTimeout) =>
        hasTimeout ? _alarms.Count > 0 : _alarms.Exists(static alarm => !alarm.Repeats);

    /// <summary>Runs to a limit, to the next alarm or to a pause that DMA asks for, whichever comes first.</summary>
    private void Advance(long limit)
    {
        foreach (var alarm in _alarms)
        {
            alarm.Due ??= block.Cycle + alarm.Delay;
            limit = Math.Min(limit, alarm.Due.Value);
        }

        block.RunUntil(limit);
        while (TakeDueAlarm() is { } due)
        {
            due.Action();
        }
    }

    private Alarm? TakeDueAlarm()
    {
        foreach (var alarm in _alarms)
        {
            if (alarm.Due <= block.Cycle)
            {
                alarm.Due = null;
                if (!alarm.Repeats)
                {
                    _alarms.Remove(alarm);
                }

                return alarm;
            }
        }

        return null;
    }

    private sealed class Alarm(long delay, Action action, bool repeats)
    {
        public long Delay => delay;

        public Action Action => action;

        public bool Repeats => repeats;

        /// <summary>Null until the block stands still, since its cycle is not known while it runs.</summary>
        public long? Due { get; set; }
    }
}
