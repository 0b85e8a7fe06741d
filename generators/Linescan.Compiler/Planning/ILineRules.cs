using Linescan.Compiler.Timing;

namespace Linescan.Compiler.Planning;

/// <summary>A stop that a host must make once a line. Times are in the transfer's ticks.</summary>
/// <param name="Ticks">How long it is.</param>
/// <param name="LongestRun">The most that the host can play between two such stops.</param>
internal sealed record LinePause(long Ticks, long LongestRun);

/// <summary>What the planner must know of a host.</summary>
internal interface ILineRules
{
    /// <summary>
    /// Whether it can repeat a pulse any number of times, beside the readout too. Otherwise each pulse is a step of its
    /// own.
    /// </summary>
    bool LoopsPulses { get; }

    /// <summary>
    /// The ticks before a line's time 0 in which it waits for a trigger, and finds its place in a free-running clock.
    /// </summary>
    int SyncTicks(ClockGrid? clock);

    /// <summary>
    /// For a host that plays whole lines as one stream, over which pulses can be laid: its stop between two of them.
    /// </summary>
    LinePause? PauseOn(PixelGrid grid);

    Readout ReadoutAfter(TransferSchedule transfer);
}
