using Linescan.Compiler;
using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Timing;

namespace Linescan.Simulation.Diagrams;

/// <summary>
/// A limit between two edges. <c>Miss</c> is how far their distance is from that of the limit's tightest place.
/// </summary>
internal sealed record Arrow(LimitMargin Limit, TracedEdge From, TracedEdge To, long Miss);

/// <summary>Finds the edges at which each limit has the value that the compiler reports.</summary>
internal static class ArrowFinder
{
    // The trace rounds each wire's delay to whole nanoseconds.
    private const long Rounding = 1500;

    public static void Place(CompiledRig compiled, List<Chart> charts)
    {
        foreach (var limit in compiled.Limits.Where(limit => limit.Place == LimitPlace.Schedule))
        {
            var found = (
                from chart in charts
                let middle = (chart.Axis.Start + chart.Axis.End) / 2
                let arrow = Candidates(compiled.Setup, chart, limit)
                    .MinBy(arrow => (arrow.Miss / Rounding, Math.Abs(arrow.From.Time + arrow.To.Time - (2 * middle))))
                where arrow is not null
                select (Chart: chart, Arrow: arrow)
            ).ToList();
            var tightest = found.FindAll(entry => entry.Arrow.Miss <= found.Min(other => other.Arrow.Miss) + Rounding);
            bool inPixel = tightest.Exists(entry => entry.Chart.Pixels is not null);
            tightest
                .FindAll(entry => entry.Chart.Pixels is not null == inPixel)
                .ForEach(entry => entry.Chart.Arrows.Add(entry.Arrow));
        }
    }

    private static IEnumerable<Arrow> Candidates(Setup setup, Chart chart, LimitMargin limit)
    {
        var (role, part) = setup.Sensor.Limits.Any(own => ReferenceEquals(own, limit.Limit))
            ? (Role.Sensor, setup.SensorPins)
            : (Role.Converter, setup.ConverterPins);
        List<TracedEdge> Edges(Role owner, Edge edge) =>
            !chart.Pins.Contains(chart.Trace.Pins.Index(owner, edge.Pin))
                ? []
                : chart
                    .Trace.Matching(owner, edge, chart.Axis.Start, chart.Axis.End)
                    .FindAll(found => chart.Pixels is not null || chart.Axis.Stops.BinarySearch(found.Time) >= 0);
        IEnumerable<Arrow> Pairs(Edge first, Edge second, long expected, Role? secondRole = null) =>
            from start in Edges(role, first)
            from end in Edges(secondRole ?? role, second)
            where start != end && (end.Time >= start.Time || expected < Rounding)
            select new Arrow(limit, start, end, Math.Abs(end.Time - start.Time - expected));

        // The reported value has the wires' worst case taken off; the trace has their typical delays.
        var binder = new LimitBinder(part, chart.Trace.Period, new RequirementSet());
        bool nearMaximum = limit.Max - limit.Actual == limit.Margin;
        IEnumerable<Arrow> Interval(Edge from, Edge to) =>
            Pairs(
                from,
                to,
                limit.Actual
                    + (nearMaximum ? -binder.Loss(to.Pin, from.Pin) : binder.Loss(from.Pin, to.Pin))
                    + part.Timing(to.Pin).Typical
                    - part.Timing(from.Pin).Typical
            );
        IEnumerable<Arrow> Settling(VideoWindow? window, Edge? sample) =>
            window?.Delay?.Symbol == limit.Limit.Symbol && sample is { } edge
                ? Pairs(window.From, edge, limit.Actual, Role.Converter).Where(arrow => arrow.To.Time > arrow.From.Time)
                : [];
        var (video, converter) = (setup.Sensor.Video, setup.Converter);
        return limit.Limit switch
        {
            IntervalLimit interval => interval.Pairs.SelectMany(pair =>
                Interval(pair.From, pair.To)
                    .Concat(interval is { Apart: true, AfterOnly: false } ? Interval(pair.To, pair.From) : [])
            ),
            PeriodLimit period => period.Pins.SelectMany(pin =>
                new[] { Slope.Rise, Slope.Fall }.SelectMany(slope =>
                    Pairs(new(pin, slope), new(pin, slope), limit.Actual)
                )
            ),
            DutyLimit duty => duty.Pins.SelectMany(pin =>
                Pairs(new(pin, Slope.Either), new(pin, Slope.Either), limit.Actual)
            ),
            TransitionLimit transition => from edge in transition.Edges
            from found in Edges(role, edge)
            select new Arrow(limit, found, found, Math.Abs(part.Timing(edge.Pin).Edge - limit.Actual)),
            SteadyLimit steady => from level in steady.Steady
            from during in steady.While
            from arrow in Interval(EdgeTo(level), EdgeTo(during))
                .Concat(Interval(EdgeTo(during.Opposite), EdgeTo(level.Opposite)))
            select arrow,
            _ when role == Role.Sensor => Settling(video.Signal, converter.Sampling.Signal)
                .Concat(Settling(video.Reference, converter.Sampling.Reference)),
            _ => Pairs(converter.Data.Launch, converter.Data.Launch, limit.Actual)
                .Concat(
                    converter.Data.Frame is { } frame ? Pairs(frame.Select, converter.Data.Launch, limit.Actual) : []
                )
                .Where(arrow => arrow.To.Time - arrow.From.Time >= limit.Actual),
        };
    }

    private static Edge EdgeTo(Level level) => new(level.Pin, level.High ? Slope.Rise : Slope.Fall);
}
