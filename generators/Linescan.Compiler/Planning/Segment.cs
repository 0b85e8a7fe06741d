namespace Linescan.Compiler.Planning;

/// <summary>A part of a line. Levels are those of all GPIOs, and times are in the transfer's ticks.</summary>
internal abstract record Segment;

/// <summary>Waits until the last readout is over and the line is due. Its levels then stay for some ticks.</summary>
internal sealed record Wait(uint Levels, long Ticks) : Segment;

/// <summary>Levels that last some ticks.</summary>
internal sealed record Hold(uint Levels, long Ticks) : Segment
{
    /// <summary>Whether it is a step of the transfer itself, and not of a shutter before it.</summary>
    public bool InTransfer { get; init; }

    /// <summary>Whether the first channel's exposure starts as the levels change.</summary>
    public bool StartsExposure { get; init; }

    /// <summary>Whether it ends then.</summary>
    public bool EndsExposure { get; init; }
}

/// <summary>Even pulses of a shutter. Those that follow the readout's start run beside it.</summary>
/// <param name="First">When the first starts, from the transfer's time 0.</param>
/// <param name="Period">The time from one to the next.</param>
/// <param name="Count">How many there are.</param>
/// <param name="Width">How long each lasts.</param>
internal sealed record Repeat(long First, long Period, long Count, long Width) : Segment
{
    public long End => StartOf(Count - 1) + Width;

    public long StartOf(long pulse) => First + (pulse * Period);
}

/// <summary>A line of several readouts. It takes the place of <see cref="StartReadout"/>.</summary>
/// <param name="Each">For each pass, the steps before its readout. They are equally long in all passes.</param>
/// <param name="Lead">The time from the end of one readout to the next pass's first step.</param>
internal sealed record Passes(IReadOnlyList<IReadOnlyList<Hold>> Each, long Lead) : Segment;

/// <summary>Starts the readout. The next line is due once that is over, and some ticks have passed.</summary>
internal sealed record StartReadout(uint Levels, long Ticks) : Segment;
