namespace Linescan.Captures;

/// <summary>What a capture says of a limit. From <see cref="Met"/> on, later values are worse.</summary>
public enum LimitOutcome
{
    /// <summary>Logic levels cannot show it, as with the time that an edge takes.</summary>
    NotMeasurable,

    /// <summary>The capture lacks a pin that it needs.</summary>
    PinNotCaptured,

    /// <summary>The capture holds no case of it.</summary>
    NotSeen,

    /// <summary>Every case keeps it by at least the resolution.</summary>
    Met,

    /// <summary>The margin is smaller than the capture can resolve.</summary>
    TooClose,

    /// <summary>A bound that is only advice is missed.</summary>
    SoftLimitMissed,

    /// <summary>A case breaks it by at least the resolution.</summary>
    Broken,
}

/// <summary>
/// The worst case of one limit in a capture. A limit on a number of pulses has a <see cref="Count"/> in place of its
/// times.
/// </summary>
/// <param name="Symbol">
/// The datasheet's symbol, or the name of a rule that the order of the sensor's steps implies.
/// </param>
/// <param name="Description">What the limit is on, in words.</param>
/// <param name="Outcome">The verdict.</param>
public sealed record CapturedLimit(string Symbol, string Description, LimitOutcome Outcome)
{
    /// <summary>How many cases the capture holds.</summary>
    public long Cases { get; init; }

    /// <summary>The least time allowed, in nanoseconds.</summary>
    public double? MinNs { get; init; }

    /// <summary>The most time allowed, in nanoseconds.</summary>
    public double? MaxNs { get; init; }

    /// <summary>The worst case, in nanoseconds.</summary>
    public double? ActualNs { get; init; }

    /// <summary>How far the worst case lies inside the nearer bound, in nanoseconds. It is negative outside.</summary>
    public double? MarginNs { get; init; }

    /// <summary>The worst case of a limit that counts.</summary>
    public CapturedCount? Count { get; init; }

    /// <summary>When the worst case ended, in nanoseconds on the capture's own clock.</summary>
    public double? TimeNs { get; init; }

    /// <summary>The pins that the limit refers to and the capture lacks.</summary>
    public IReadOnlyList<string> MissingPins { get; init; } = [];
}

/// <summary>The worst case of a limit on a number.</summary>
/// <param name="Min">The least allowed.</param>
/// <param name="Max">The most allowed.</param>
/// <param name="Actual">What was counted.</param>
/// <param name="Margin">How far that lies inside the nearer bound. It is negative outside.</param>
public sealed record CapturedCount(long? Min, long? Max, long Actual, long Margin);
