using Linescan.Compiler.Waveforms;

namespace Linescan.Cli.Captures;

internal enum LimitOutcome
{
    NotMeasurable,
    PinNotCaptured,
    NotSeen,
    Met,
    TooClose,
    SoftLimitMissed,
    Broken,
}

/// <summary>What a capture says of one limit. Bounds and times are picoseconds, unless the worst case is a count.</summary>
internal sealed record LimitResult(string Symbol, string Description, LimitOutcome Outcome)
{
    public Finding? Worst { get; init; }

    public long Cases { get; init; }

    public long? Min { get; init; }

    public long? Max { get; init; }

    /// <summary>When the worst case ended, on the capture's own clock.</summary>
    public long? Time { get; init; }

    public IReadOnlyList<string> MissingPins { get; init; } = [];
}
