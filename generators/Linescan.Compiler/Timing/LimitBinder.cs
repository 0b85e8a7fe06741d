using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Timing;

/// <summary>
/// Turns a part's limits into requirements on the GPIO edges of a timeline, with the wires' worst delays and edges
/// counted in.
/// </summary>
internal sealed class LimitBinder(WiredPart part, long pixelPeriod, RequirementSet requirements)
{
    /// <summary>A time that no schedule can give.</summary>
    public const long Never = 1L << 56;

    private readonly Reason _order = Reason.Order(part.Mode);

    public void Bind(Timeline timeline)
    {
        foreach (var edges in timeline.Pins)
        {
            BindSwings(edges);
        }

        Bind(timeline, part.Mode.Limits);
    }

    public void Bind(Timeline timeline, IEnumerable<Limit> limits)
    {
        foreach (var limit in limits)
        {
            var reason = new Reason(part.Mode.PartName, limit);
            switch (limit)
            {
                case IntervalLimit interval:
                    interval.Pairs.ForEach(pair => BindInterval(timeline, pair.From, pair.To, interval, reason));
                    break;
                case PeriodLimit period:
                    period.Pins.ForEach(pin => BindPeriod(timeline.Of(pin), limit.Rating, reason));
                    break;
                case DutyLimit duty:
                    duty.Pins.ForEach(pin => BindDuty(timeline.Of(pin), limit.Rating, reason));
                    break;
                case SteadyLimit steady:
                    steady.Steady.ForEach(level => BindSteady(timeline, level, steady.While, reason));
                    break;
            }
        }
    }

    public long Picoseconds(Bound bound) => Quantity.ToPicoseconds(bound.Resolve(_ => pixelPeriod * 1e-12));

    /// <summary>
    /// How much of the time between two GPIO edges may be gone at the pins. Datasheets measure from the end of one edge
    /// to the start of the next.
    /// </summary>
    public long Loss(string from, string to)
    {
        var (first, second) = (part.Timing(from), part.Timing(to));
        return (from == to ? 0 : first.Latest - second.Earliest) + ((first.Edge + second.Edge) / 2);
    }

    private void BindSwings(List<Occurrence> edges)
    {
        var pin = edges[0].Pin;
        var reason = new Reason(part.Mode.PartName, null, $"the time that {pin} needs to swing fully");

        // Charge moves best when the register's phases are high and low for about as long.
        var (share, enough) =
            part.Mode is SensorMode sensor && sensor.Charge.Phases.Contains(pin) ? (3, int.MaxValue) : (1, 4);
        for (var i = 1; i < edges.Count; i++)
        {
            requirements.Add(
                Between(edges[i - 1], edges[i], Math.Max(1, part.Timing(pin).Edge), reason) with
                {
                    Share = share,
                    Enough = enough,
                }
            );
        }
    }

    // A limit binds each pair of its edges that has no other of them in between.
    private void BindInterval(Timeline timeline, Edge from, Edge to, IntervalLimit limit, Reason reason)
    {
        var (starts, ends) = (timeline.Of(from), timeline.Of(to));
        for (int i = 0, later = 0; i < ends.Count; i++)
        {
            // Both lists are in the order of their ranks, so only the neighbours of an end matter.
            var end = ends[i];
            while (later < starts.Count && starts[later].Rank <= end.Rank)
            {
                later++;
            }

            var start = Nearest(starts, later - 1, -1, end);
            if (start is not null && !(Nearest(ends, i - 1, -1, start) is { } earlier && earlier.Rank >= start.Rank))
            {
                BindPair(timeline, start, end, limit, reason);
            }

            var next = Nearest(starts, later, 1, null);
            if (
                next is null
                || from.Pin == to.Pin
                || start?.Rank == end.Rank
                || Nearest(ends, i + 1, 1, null)?.Rank <= next.Rank
            )
            {
                continue;
            }

            if (!limit.Apart)
            {
                BindReversed(timeline, end, next, limit, reason);
            }
            else if (limit is { AfterOnly: true, Rating.Min: { } keptAway })
            {
                // An edge at the same moment would count as one that comes after.
                requirements.Add(
                    Between(end, next, 1 + Loss(end.Pin, next.Pin), _order) with
                    {
                        Share = 0,
                        Soft = keptAway.Soft,
                    }
                );
            }
            else if (limit.Rating.Min is { } distance)
            {
                AtLeast(end, next, distance, reason);
            }
        }
    }

    private void BindPair(Timeline timeline, Occurrence start, Occurrence end, IntervalLimit limit, Reason reason)
    {
        if (limit.Rating.Min is { } min)
        {
            AtLeast(
                start,
                end,
                min,
                reason,
                limit.Rating.Typ is { } typical ? Picoseconds(typical) - Picoseconds(min) : 0
            );
        }

        if (limit.Rating.Max is not { } max || limit.Apart)
        {
            return;
        }

        if (max.Symbol is null or Limit.PixelSymbol)
        {
            var figure = Picoseconds(max);
            var spansExposure = start.Stretch == Stretch.LastReadout && end.Stretch != Stretch.LastReadout;
            requirements.Add(
                Between(end, start, spansExposure ? Never : Loss(end.Pin, start.Pin) - figure, reason) with
                {
                    Figure = figure,
                    IsMaximum = true,
                    Soft = max.Soft,
                    Span = (start.At, end.At),
                }
            );
            return;
        }

        var referred = (IntervalLimit)part.Mode.Limits.First(other => other.Symbol == max.Symbol);
        var theirEnds = referred
            .Pairs.Where(pair => start.Is(pair.From))
            .Select(pair => timeline.Of(pair.To).FirstOrDefault(edge => edge.Rank > start.Rank));
        foreach (var theirEnd in theirEnds.OfType<Occurrence>())
        {
            AtLeast(end, theirEnd, new Bound(-max.Value, max.Soft), reason);
        }
    }

    // The wrong way round, with neither pin moving in between, the pair's time is negative.
    private void BindReversed(Timeline timeline, Occurrence end, Occurrence start, IntervalLimit limit, Reason reason)
    {
        var afterEnd = timeline.Of(end.Pin).FirstOrDefault(edge => edge.Rank > end.Rank && edge.Rank <= start.Rank);
        var beforeStart = timeline.Of(start.Pin).LastOrDefault(edge => edge.Rank >= end.Rank && edge.Rank < start.Rank);
        if (limit.Rating.Min is not { } min)
        {
            return;
        }

        if (afterEnd is null && beforeStart is null)
        {
            AtLeast(start, end, min, reason);
            requirements.Add(Between(end, start, 1, _order) with { Share = 0 });
            return;
        }

        // Skew must leave an edge between them. The one that lies deeper inside is asked to stay.
        var (first, second) =
            (start.Rank - afterEnd?.Rank ?? -1) < (beforeStart?.Rank - end.Rank ?? -1)
                ? (end, beforeStart!)
                : (afterEnd!, start);
        requirements.Add(
            Between(first, second, part.Timing(first.Pin).Latest - part.Timing(second.Pin).Earliest, _order) with
            {
                Share = 0,
                Soft = min.Soft,
            }
        );
    }

    private void BindPeriod(IReadOnlyList<Occurrence> edges, Rating rating, Reason reason)
    {
        for (var i = 2; i < edges.Count; i++)
        {
            var inReadout = edges[i - 2].Stretch == edges[i].Stretch && edges[i].Stretch != Stretch.Transfer;
            Within(edges[i - 2], edges[i], rating.Min, inReadout ? rating.Max : null, 1e12, reason);
        }
    }

    private void BindDuty(IReadOnlyList<Occurrence> edges, Rating rating, Reason reason)
    {
        var readout = edges.Where(edge => edge.Stretch == Stretch.Readout).ToList();
        var perPixel = readout.Count(edge => edge.Pixel == 1);
        for (var i = 1; i < readout.Count && perPixel > 0; i++)
        {
            var high = !readout[i].Rises;
            Bound? Low(Bound? share) => share is null ? null : share with { Value = 1 - share.Value };
            Within(
                readout[i - 1],
                readout[i],
                high ? rating.Min : Low(rating.Max),
                high ? rating.Max : Low(rating.Min),
                2.0 * pixelPeriod / perPixel,
                reason
            );
        }
    }

    private void BindSteady(Timeline timeline, Level steady, IReadOnlyList<Level> during, Reason reason)
    {
        var edges = timeline.Of(steady.Pin);
        var broken =
            during.Count == 0
            && (
                edges.Any(edge => edge.Stretch != Stretch.Transfer)
                || (edges.Count == 0 ? timeline.Start[steady.Pin] : edges[edges.Count - 1].Rises) != steady.High
            );
        foreach (var level in during)
        {
            broken |=
                !KeepApart(edges, timeline.Start[steady.Pin], !steady.High, timeline.Of(level.Pin), level.High, reason)
                | !KeepApart(
                    timeline.Of(level.Pin),
                    timeline.Start[level.Pin],
                    level.High,
                    edges,
                    !steady.High,
                    reason
                );
        }

        if (broken)
        {
            requirements.Add(
                new Requirement(
                    0,
                    0,
                    Never,
                    new Reason(
                        reason.Part,
                        null,
                        $"{reason.Part} {reason.Limit!.Symbol} ({reason.Limit.Description}), which its own steps break,"
                    )
                )
            );
        }
    }

    /// <summary>Each time the second pin takes its level, the first must have left its own.</summary>
    private bool KeepApart(
        IReadOnlyList<Occurrence> first,
        bool firstStart,
        bool firstLevel,
        IReadOnlyList<Occurrence> second,
        bool secondLevel,
        Reason reason
    )
    {
        foreach (var entering in second.Where(edge => edge.Rises == secondLevel))
        {
            var last = first.LastOrDefault(edge => edge.Rank <= entering.Rank);
            if ((last?.Rises ?? firstStart) == firstLevel)
            {
                return false;
            }

            if (last is not null)
            {
                AtLeast(last, entering, new Bound(0), reason);
            }
        }

        return true;
    }

    private void AtLeast(Occurrence from, Occurrence to, Bound bound, Reason reason, long recommended = 0)
    {
        var figure = Picoseconds(bound);
        var loss = from.Pin == to.Pin && from.Rises == to.Rises ? 0 : Loss(from.Pin, to.Pin);
        if (reason.Limit is IntervalLimit { VoltsApart: { } volts })
        {
            loss += Math.Min(Never, (part.EdgeBeyondUsual(from.Pin, volts) + part.EdgeBeyondUsual(to.Pin, volts)) / 2);
        }

        requirements.Add(
            Between(from, to, figure + loss, reason) with
            {
                Figure = figure,
                Soft = bound.Soft,
                Recommended = recommended,
            }
        );
    }

    /// <summary>Bounds the time between two midpoints on one pin, which no delay changes.</summary>
    private void Within(Occurrence from, Occurrence to, Bound? min, Bound? max, double scale, Reason reason)
    {
        if (min is not null && (long)Math.Round(min.Value * scale) is var least)
        {
            requirements.Add(Between(from, to, least, reason) with { Figure = least, Soft = min.Soft });
        }

        if (max is not null && (long)Math.Round(max.Value * scale) is var most)
        {
            requirements.Add(
                Between(to, from, -most, reason) with
                {
                    Figure = most,
                    Soft = max.Soft,
                    IsMaximum = true,
                }
            );
        }
    }

    private static Occurrence? Nearest(List<Occurrence> edges, int index, int direction, Occurrence? except) =>
        index < 0 || index >= edges.Count ? null
        : ReferenceEquals(edges[index], except) ? Nearest(edges, index + direction, direction, null)
        : edges[index];

    private static Requirement Between(Occurrence from, Occurrence to, long least, Reason reason) =>
        new(from.At.Variable, to.At.Variable, least + from.At.Offset - to.At.Offset, reason);
}
