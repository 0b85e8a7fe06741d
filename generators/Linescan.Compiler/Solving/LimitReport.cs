using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Solving;

/// <summary>A limit at its tightest place in a solved line, with the wires' worst delays and edges. Times are in picoseconds.</summary>
internal sealed record LimitMargin(string Part, Limit Limit, long? Min, long? Max, long Actual, long Margin)
{
    /// <summary>For a delay, the minimum is the time that it needs, and the actual time is what it is given.</summary>
    public string Description => Limit.GetType() == typeof(Limit) ? $"time left for the {Limit.Description}" : Limit.Description;
}

internal static class LimitReport
{
    public static List<LimitMargin> Of(TransferSchedule transfer)
    {
        var (pixel, setup) = (transfer.Problem.Pixel, transfer.Problem.Pixel.Problem.Setup);
        var found = pixel.Problem.Requirements.Where(requirement => !requirement.BelongsToTransfer).Select(requirement => (requirement, Slack: requirement.Slack(pixel.Times, pixel.Grid.Tick)))
            .Concat(transfer.Problem.Requirements.Select(requirement => (requirement, Slack: requirement.Slack(transfer.Times, transfer.Tick))))
            .Concat(Enumerable.Range(0, transfer.Problem.Steps.Count).SelectMany(step => ClockLimits.Measure(transfer.Problem, step, transfer.Step(step)))
                .Concat(Distances(pixel)).Concat(Transitions(setup.SensorPins)).Concat(Transitions(setup.ConverterPins))
                .Select(requirement => (requirement, Slack: -requirement.Least)))
            .Where(entry => entry.requirement.Reason.Limit is not null)
            .ToLookup(entry => (entry.requirement.Reason.Part, entry.requirement.Reason.Limit!.Symbol));
        return
        [
            .. from part in new PartMode[] { setup.Sensor, setup.Converter }
               from limit in part.Limits
               let uses = found[(part.PartName, limit.Symbol)].OrderBy(entry => entry.Slack).ToList()
               where uses.Count > 0
               let tightest = uses[0]
               let min = uses.Find(entry => !entry.requirement.IsMaximum).requirement?.Figure
               let max = uses.Find(entry => entry.requirement.IsMaximum).requirement?.Figure
               select new LimitMargin(part.PartName, limit, min, max, tightest.requirement.Figure + (tightest.requirement.IsMaximum ? -tightest.Slack : tightest.Slack), tightest.Slack),
        ];
    }

    private static IEnumerable<Requirement> Distances(PixelSchedule pixel) =>
        from requirement in pixel.Problem.Periodic
        where requirement.Reason.Limit?.Rating.Min is not null
        let apart = Whole.Modulo(pixel.Times[requirement.To] - pixel.Times[requirement.From], requirement.Period)
        let slack = Math.Min(apart - requirement.Least, requirement.Most - apart) * pixel.Grid.Tick
        select new Requirement(0, 0, -slack, requirement.Reason) { Figure = Quantity.ToPicoseconds(requirement.Reason.Limit!.Rating.Min!.Value) };

    private static IEnumerable<Requirement> Transitions(WiredPart part) =>
        from limit in part.Mode.Limits.OfType<TransitionLimit>()
        where limit.Rating.Max is not null
        from edge in limit.Edges
        where part.Wire(edge.Pin).Pin.Capacitance > 0
        let most = Quantity.ToPicoseconds(limit.Rating.Max!.Value)
        select new Requirement(0, 0, part.Timing(edge.Pin).Edge - most, new Reason(part.Mode.PartName, limit)) { Figure = most, IsMaximum = true };
}
