using Linescan.Compiler.Definitions;

namespace Linescan.Compiler.Waveforms;

/// <summary>
/// The time from the latest of one edge to the first of another. The wrong way round, with neither pin moving in
/// between, it is negative.
/// </summary>
internal sealed class IntervalWatch(Finding finding, IntervalLimit limit, Probe from, Probe to)
    : Watch(finding, from.Bit | to.Bit)
{
    /// <summary>
    /// For a converter: between readouts its samples are not used and its data clock may rest, so the order of its
    /// edges is free.
    /// </summary>
    public bool IsOrderedOnlyInReadout { get; init; }

    private long? _start;
    private long? _end;

    public override void Postpone(Func<long?, long?> later) => (_start, _end) = (later(_start), later(_end));

    public override void See(Instant now)
    {
        var (starts, ends) = (now.Has(from), now.Has(to));
        if (starts && from.Pin != to.Pin)
        {
            var isOrderFree = limit.AfterOnly || (IsOrderedOnlyInReadout && !limit.Apart && now.Readout == 0);
            if (_end is { } end && !isOrderFree && (limit.Apart || (now.Changed & to.Bit) == 0))
            {
                Record(now, limit.Apart ? now.Time - end : end - now.Time, limit.Rating.Min, null);
            }

            _start = now.Time;
        }

        if (ends && _start is { } start)
        {
            Record(now, now.Time - start, limit.Rating.Min, limit.Apart ? null : limit.Rating.Max);
        }

        _start =
            starts && from.Pin == to.Pin ? now.Time
            : ends ? null
            : _start;
        if ((now.Changed & Pins) != 0)
        {
            _end =
                ends && (limit.Apart || (now.Changed & from.Bit) == 0) ? now.Time
                : limit.Apart && !starts ? _end
                : null;
        }
    }
}

/// <summary>
/// A maximum such as "t3 - 100 ns": an edge must come that much before the end of another interval with the same start.
/// </summary>
internal sealed class RelativeWatch(Finding finding, Bound max, Probe from, Probe to, Probe theirEnd)
    : Watch(finding, from.Bit | to.Bit | theirEnd.Bit)
{
    private long? _start;
    private long? _ours;
    private long? _theirs;

    public override void Postpone(Func<long?, long?> later) => _start = later(_start);

    public override void See(Instant now)
    {
        if (now.Has(from))
        {
            (_start, _ours, _theirs) = (now.Time, null, null);
        }

        _ours ??= now.Has(to) ? now.Time - _start : null;
        _theirs ??= now.Has(theirEnd) ? now.Time - _start : null;
        if (_ours is { } ours && _theirs is { } theirs)
        {
            Finding.Record(now.Time, ours, null, theirs + (long)Math.Round(max.Value * 1e12), maxIsSoft: max.Soft);
            (_start, _ours, _theirs) = (null, null, null);
        }
    }
}

/// <summary>
/// A clock's period or duty. Clocks pause between readouts, so only the shortest period counts there.
/// </summary>
internal sealed class ClockWatch(Finding finding, Limit limit, ulong pin) : Watch(finding, pin)
{
    private (long Time, long Readout)? _last;
    private (long Time, long Readout)? _beforeLast;

    public override void Postpone(Func<long?, long?> later) =>
        (_last, _beforeLast) = (Postponed(_last, later), Postponed(_beforeLast, later));

    public override void See(Instant now)
    {
        if ((now.Changed & Pins) == 0)
        {
            return;
        }

        if (_beforeLast is var (start, readout))
        {
            var (period, inReadout) = (now.Time - start, readout != 0 && readout == now.Readout);
            if (limit is PeriodLimit)
            {
                Record(now, period, limit.Rating.Min, inReadout ? limit.Rating.Max : null);
            }
            else if (inReadout && (now.Levels & Pins) != 0)
            {
                long? Share(Bound? bound) => bound is null ? null : (long)Math.Round(bound.Value * period);
                Finding.Record(
                    now.Time,
                    _last!.Value.Time - start,
                    Share(limit.Rating.Min),
                    Share(limit.Rating.Max),
                    limit.Rating.Min?.Soft == true,
                    limit.Rating.Max?.Soft == true
                );
            }
        }

        (_beforeLast, _last) = (_last, (now.Time, now.Readout));
    }

    private static (long, long)? Postponed((long Time, long Readout)? edge, Func<long?, long?> later) =>
        edge is var (time, readout) ? (later(time)!.Value, readout) : null;
}

/// <summary>
/// Pins that must keep their levels while others have theirs, or during readout. An overlap counts as negative time.
/// </summary>
internal sealed class SteadyWatch(Finding finding, LevelSet steady, LevelSet during)
    : Watch(finding, steady.Pins | during.Pins)
{
    private long? _brokenSince;
    private long _lastMove;
    private bool _wasActive;

    public override void Postpone(Func<long?, long?> later) =>
        (_brokenSince, _lastMove) = (later(_brokenSince), later(_lastMove)!.Value);

    public override void See(Instant now)
    {
        var active = during.Pins == 0 ? now.Readout != 0 : during.AnyHolds(now.Levels);
        _lastMove = (now.Changed & steady.Pins) != 0 ? now.Time : _lastMove;
        if (active && !steady.AllHold(now.Levels))
        {
            _brokenSince ??= now.Time;
        }
        else if (_brokenSince is not null)
        {
            Close(now);
        }
        else if (active && !_wasActive)
        {
            Finding.Record(now.Time, now.Time - _lastMove, 0, null);
        }

        _wasActive = active;
    }

    public override void Close(Instant now)
    {
        if (_brokenSince is { } since)
        {
            Finding.Record(now.Time, Math.Min(-1, since - now.Time), 0, null);
        }

        _brokenSince = null;
    }
}
