namespace Linescan.RaspberryPi.Pausing;

/// <summary>
/// Bounds what the pauses between chunks cost, from when the chunks arrive: undisturbed, they come exactly a period
/// apart.
/// Times are in nanoseconds, and chunks are numbered from 0, the dropped ones too.
/// </summary>
internal sealed class ArrivalLog(long period)
{
    /// <summary>For how many chunks a late drain can hide a delay: as many as the kernel queues.</summary>
    public const int Memory = 4;

    // How much more than a period each of the last chunks took, the newest first.
    private readonly long[] _growths = new long[Memory + 1];
    private int _known;
    private long? _lastLag;
    private long _leastLag = long.MaxValue;

    /// <summary>What a pause usually costs: the median of the last few.</summary>
    public long UsualDelay { get; private set; }

    /// <summary>The cost of all pauses so far.</summary>
    public long Drift => _lastLag - _leastLag ?? 0;

    /// <summary>
    /// How much more than a period after the last chunk one would have come, if it arrived at a time.
    /// </summary>
    public long Growth(long chunk, long arrival) => Lag(chunk, arrival) - _lastLag ?? 0;

    /// <summary>Records an arrival, and gives the most that the pause before that chunk can have cost.</summary>
    public long Add(long chunk, long arrival)
    {
        long growth = Growth(chunk, arrival);
        long mostDelay = Math.Max(0, growth + Math.Max(Hidden(), Unevenness(growth)));
        if (_lastLag is not null)
        {
            Remember(growth);
        }

        _lastLag = Lag(chunk, arrival);
        _leastLag = Math.Min(_leastLag, _lastLag.Value);
        return mostDelay;
    }

    private long Lag(long chunk, long arrival) => arrival - (chunk * period);

    /// <summary>
    /// If earlier chunks only seemed late, because the drain was, they hide as much of the next one's delay.
    /// </summary>
    private long Hidden()
    {
        long unusual = 0,
            most = 0;
        foreach (long growth in _growths.AsSpan(0, Math.Min(_known, Memory)))
        {
            unusual += growth - UsualDelay;
            most = Math.Max(most, unusual);
        }

        return most;
    }

    /// <summary>
    /// How much the drain's waking has lately varied, at most. This time it may have been that much quicker.
    /// </summary>
    private long Unevenness(long growth)
    {
        long least = growth,
            most = long.MinValue;
        foreach (long earlier in _growths.AsSpan(0, _known))
        {
            (least, most) = (Math.Min(least, earlier), Math.Max(most, earlier));
        }

        return _known == 0 ? 0 : most - least;
    }

    private void Remember(long growth)
    {
        Array.Copy(_growths, 0, _growths, 1, Memory);
        _growths[0] = growth;
        _known = Math.Min(_known + 1, _growths.Length);
        Span<long> sorted = stackalloc long[_known];
        _growths.AsSpan(0, _known).CopyTo(sorted);
        sorted.Sort();
        UsualDelay = Math.Max(0, sorted[(_known - 1) / 2]);
    }
}
