namespace Linescan.Compiler.Waveforms;

internal enum Verdict
{
    /// <summary>The waveform holds no case of it, or lacks one of its pins.</summary>
    NotSeen,
    Met,

    /// <summary>The margin is smaller than the capture can resolve.</summary>
    TooClose,

    /// <summary>A soft limit is broken.</summary>
    Warned,
    Broken,
}

/// <summary>
/// The worst case of one limit in a waveform. Values are picoseconds, or a count where <see cref="IsCount"/> says so.
/// </summary>
internal sealed class Finding(string part, string symbol, string description, bool isCount = false)
{
    private bool _soft;

    public string Part { get; } = part;

    public string Symbol { get; } = symbol;

    public string Description { get; } = description;

    public bool IsCount { get; } = isCount;

    public long Cases { get; private set; }

    public long? Min { get; private set; }

    public long? Max { get; private set; }

    public long Actual { get; private set; }

    public long Margin { get; private set; } = long.MaxValue;

    /// <summary>When the worst case ended.</summary>
    public long Time { get; private set; }

    /// <summary>Two edges that are each known to within a sample give a time that may be wrong by nearly one.</summary>
    public Verdict Judge(long resolution)
    {
        var doubt = IsCount ? 0 : resolution;
        return Cases == 0 ? Verdict.NotSeen
            : Margin >= doubt ? Verdict.Met
            : Margin > -doubt ? Verdict.TooClose
            : _soft ? Verdict.Warned
            : Verdict.Broken;
    }

    public void Record(long time, long actual, long? min, long? max, bool minIsSoft = false, bool maxIsSoft = false)
    {
        if (min is null && max is null)
        {
            return;
        }

        var (above, below) = (actual - min ?? long.MaxValue, max - actual ?? long.MaxValue);
        var (margin, soft) = above <= below ? (above, minIsSoft) : (below, maxIsSoft);
        Cases++;

        // A broken hard limit outranks any broken soft one.
        if (margin < 0 && Margin < 0 && soft != _soft ? _soft : margin < Margin)
        {
            (Time, Actual, Min, Max, Margin, _soft) = (time, actual, min, max, margin, soft);
        }
    }

    public string Show(long value) =>
        IsCount ? value.ToString(System.Globalization.CultureInfo.InvariantCulture) : Units.Quantity.Picoseconds(value);

    public override string ToString()
    {
        var bound =
            Actual < Min ? $"at least {Show(Min.Value)}"
            : Max is { } most ? $"at most {Show(most)}"
            : $"at least {Show(Min ?? 0)}";
        return $"{Part} {Symbol} ({Description}) is {Show(Actual)} at {Units.Quantity.Picoseconds(Time)}, and must be {bound}.";
    }
}
