using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;

namespace Linescan.Compiler.Timing;

/// <summary>How the sequencer's ticks lie in a free-running clock. Times are in pixel ticks.</summary>
/// <param name="Period">The clock's period.</param>
/// <param name="Phases">
/// Sequencer ticks in a period: 1, or 2 where a whole period is too coarse. In a pattern each tick is one.
/// </param>
/// <param name="StartsHigh">The clock's level at even sequencer ticks, which lie midway between its edges.</param>
internal sealed record ClockGrid(int Period, int Phases, bool StartsHigh)
{
    // A finer grid gains nothing, and makes the program longer.
    private const int LongestPeriod = 256;

    /// <summary>Ticks for which the clock keeps its starting level.</summary>
    public int FirstHalf => Period / 2;

    /// <summary>The first edge after an even sequencer tick.</summary>
    public int FirstEdge => (FirstHalf + 1) / 2;

    public int SequencerTick => Period / Phases;

    /// <summary>The clock's period in a grid's ticks; null if that is no whole number, or too long.</summary>
    public static int? PeriodOn(Setup setup, PixelGrid grid)
    {
        var periodsInPixel = setup.Sensor.Pixel.Count / 2;
        var period = grid.Ticks / periodsInPixel;
        return grid.Ticks % periodsInPixel == 0 && period <= LongestPeriod ? period : null;
    }

    /// <summary>The pixel ticks from a sequencer tick to the next edge of a slope.</summary>
    public long Until(bool rises, long sequencerTick)
    {
        var edge = FirstEdge + (rises == StartsHigh ? TicksAt(!StartsHigh) : 0);
        return Whole.Modulo(edge - (sequencerTick * SequencerTick) - 1, Period) + 1;
    }

    public long Until(Slope slope, long sequencerTick) =>
        slope == Slope.Either
            ? Math.Min(Until(true, sequencerTick), Until(false, sequencerTick))
            : Until(slope == Slope.Rise, sequencerTick);

    public long Since(Slope slope, long sequencerTick) =>
        Period
        - (
            slope == Slope.Either
                ? Math.Max(Until(true, sequencerTick), Until(false, sequencerTick))
                : Until(slope, sequencerTick)
        );

    /// <summary>The level at a sequencer tick, after any edge at that tick.</summary>
    public bool IsHighAt(long sequencerTick) => Until(false, sequencerTick) < Until(true, sequencerTick);

    public int TicksAt(bool high) => high == StartsHigh ? FirstHalf : Period - FirstHalf;
}
