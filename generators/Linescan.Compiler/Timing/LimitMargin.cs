using Linescan.Compiler.Definitions;

namespace Linescan.Compiler.Timing;

/// <summary>Where a limit was measured.</summary>
internal enum LimitPlace
{
    /// <summary>In a pixel period or a transfer.</summary>
    Schedule,

    /// <summary>From one line to the next, or between a shutter's pulses.</summary>
    WholeLine,

    /// <summary>Across a wait that has no end which the host can promise.</summary>
    Pause,

    ModeSwitch,
    RegisterPort,
}

/// <summary>One case of a limit, with the picoseconds that it has to spare.</summary>
internal readonly record struct LimitCase(Requirement Requirement, long Slack, LimitPlace Place = LimitPlace.Schedule)
{
    /// <summary>For a requirement between times that are known already.</summary>
    public static LimitCase Fixed(Requirement requirement, LimitPlace place = LimitPlace.Schedule) =>
        new(requirement, -requirement.Least, place);
}

/// <summary>
/// A limit at its tightest place in a solved line, with the wires' worst delays and edges. Times are in picoseconds.
/// </summary>
internal sealed record LimitMargin(string Part, Limit Limit, long? Min, long? Max, long Actual, long Margin)
{
    public LimitPlace Place { get; init; }

    /// <summary>Whether the bound that it comes nearest to is only advice.</summary>
    public bool IsSoft { get; init; }

    /// <summary>For a delay, the minimum is the time that it needs, and the actual time is what it is given.</summary>
    public string Description =>
        !Limit.IsDelay
            ? Limit.Description
            : $"time left for {(Limit.Description.Length == 0 ? Limit.Symbol : "the " + Limit.Description)}";

    /// <summary>The part and the symbol, with the description if there is one.</summary>
    public string Name => $"{Part} {Limit.Symbol}{(Limit.Description.Length == 0 ? "" : $" ({Limit.Description})")}";

    /// <summary>For a limit with a maximum: its name, what it is, and that figure.</summary>
    public string NameWithMaximum()
    {
        var what = Description.Length == 0 ? "" : $"{Description}, ";
        return $"{Part} {Limit.Symbol} ({what}at most {Units.Quantity.Picoseconds(Max!.Value)})";
    }

    public static LimitMargin Of(string part, Limit limit, IEnumerable<LimitCase> cases)
    {
        // A broken hard bound outranks a broken soft one.
        var ordered = cases
            .OrderBy(found => found.Slack >= 0 || found.Requirement.Soft)
            .ThenBy(found => found.Slack)
            .ToList();
        var (requirement, slack, place) = ordered[0];
        var min = ordered.Find(found => !found.Requirement.IsMaximum).Requirement?.Figure;
        var max = ordered.Find(found => found.Requirement.IsMaximum).Requirement?.Figure;
        var actual = requirement.Figure + (requirement.IsMaximum ? -slack : slack);
        return new LimitMargin(part, limit, min, max, actual, slack) { Place = place, IsSoft = requirement.Soft };
    }
}
