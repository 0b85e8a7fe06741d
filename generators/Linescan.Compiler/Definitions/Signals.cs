namespace Linescan.Compiler.Definitions;

internal enum Slope
{
    Rise,
    Fall,
    Either,
}

/// <summary>
/// Edges that a fact refers to. An ordinal picks the nth such edge of a pixel period; 0 means each one.
/// </summary>
internal readonly record struct Edge(string Pin, Slope Slope, int Ordinal = 0)
{
    public bool Matches(string pin, bool rises, int ordinal) =>
        Pin == pin && (Slope == Slope.Either || Slope == Slope.Rise == rises) && (Ordinal == 0 || Ordinal == ordinal);

    public override string ToString() =>
        Pin
        + Slope switch
        {
            Slope.Rise => " rise",
            Slope.Fall => " fall",
            _ => " edge",
        }
        + (Ordinal == 0 ? "" : " " + Ordinal);
}

internal readonly record struct Level(string Pin, bool High)
{
    public Level Opposite => this with { High = !High };

    /// <summary>The move that brings the pin to this level.</summary>
    public Move Move => new(Pin, High);

    public override string ToString() => Pin + (High ? " high" : " low");
}

internal enum MoveKind
{
    Plain,

    /// <summary>The given way in even pixels, the other way in odd ones: two pixels per clock period.</summary>
    Alternate,

    /// <summary>A serial converter's whole train of clock pulses.</summary>
    Burst,

    /// <summary>To the new mode's level, on the first line after a change of mode.</summary>
    Switch,
}

internal readonly record struct Move(string Pin, bool Rises, MoveKind Kind = MoveKind.Plain)
{
    public bool RisesIn(int pixel) => Rises != (Kind == MoveKind.Alternate && pixel % 2 != 0);
}

/// <summary>Pins that change together. A pin that already has the new level stays as it is.</summary>
internal sealed record Step(IReadOnlyList<Move> Moves)
{
    public bool IsBurst => Moves[0].Kind == MoveKind.Burst;
}

internal static class Steps
{
    public static IEnumerable<Move> Moves(this IEnumerable<Step> steps) => steps.SelectMany(step => step.Moves);

    public static Dictionary<string, bool> With(
        this IReadOnlyDictionary<string, bool> levels,
        IEnumerable<Level> changes
    )
    {
        var changed = levels.ToDictionary(level => level.Key, level => level.Value);
        changes.ForEach(level => changed[level.Pin] = level.High);
        return changed;
    }

    /// <summary>How many periods a pin goes through in one pixel: a half where it alternates.</summary>
    public static double CyclesOf(this IEnumerable<Step> steps, string pin) =>
        steps
            .Moves()
            .Where(move => move.Pin == pin)
            .Sum(move => move.Kind == MoveKind.Burst ? SerialFrame.Clocks : 0.5);

    /// <summary>
    /// How many of a pixel's edges the phrase matches; for an alternating pin, the mean of two pixels.
    /// </summary>
    public static double CountOf(this IEnumerable<Step> steps, Edge edge)
    {
        var cycles = steps.CyclesOf(edge.Pin);
        return (edge.Slope == Slope.Either ? 2 : 1)
            * (
                edge.Ordinal == 0 ? cycles
                : edge.Ordinal <= cycles ? 1
                : 0
            );
    }
}
