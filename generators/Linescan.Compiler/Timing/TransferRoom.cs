using Linescan.Compiler.Definitions;

namespace Linescan.Compiler.Timing;

/// <summary>
/// A maximum from a transfer's edge to a pixel's edge bounds how late in its period that pixel edge may come.
/// The transfer is solved after the pixel, so a sketch of it keeps the room meanwhile.
/// </summary>
internal static class TransferRoom
{
    // Picoseconds for one tick of the transfer, whose grid is chosen later.
    private const long TickAllowance = 300_000;

    public static void Keep(PixelProblem problem)
    {
        var (setup, grid) = (problem.Setup, problem.Grid);
        if (
            problem.Clock is not null
            || !setup.Sensor.Limits.Any(limit => limit is IntervalLimit { Rating.Max: not null })
        )
        {
            return;
        }

        var timeline = SketchTransfer(problem);
        var pixelSteps = problem.SensorSteps.Select(variable => new Moment(variable)).ToList();
        timeline.AddPixels(setup.Sensor.Pixel, pixelSteps, grid.Period, count: 2, Stretch.Readout);
        var found = new RequirementSet();
        new LimitBinder(setup.SensorPins, grid.Period, found).Bind(timeline);

        bool IsInPixel(int variable) => problem.SensorSteps.Contains(variable);
        foreach (
            var requirement in found.Items.Where(requirement =>
                !IsInPixel(requirement.From) || !IsInPixel(requirement.To)
            )
        )
        {
            var sketched = requirement with { Share = 0, BelongsToTransfer = true };
            if (requirement.Soft)
            {
                problem.Wishes.Add(sketched);
            }
            else
            {
                problem.Requirements.Add(sketched);
            }

            if (requirement.IsMaximum && IsInPixel(requirement.From))
            {
                problem.Wishes.Add(requirement with { Least = requirement.Least + TickAllowance });
            }
        }
    }

    /// <summary>
    /// Gives each of the transfer's steps a variable, a tick or more apart and before the loop's start.
    /// </summary>
    private static Timeline SketchTransfer(PixelProblem problem)
    {
        var (setup, grid) = (problem.Setup, problem.Grid);
        var timeline = new Timeline(setup.Rest);
        var steps = setup.Sensor.Transfer.Concat(setup.Sensor.Passes.FirstOrDefault() ?? []);
        int? last = null;
        foreach (var step in TransferProblem.Effective(steps, setup.Rest))
        {
            var variable = problem.NewVariable();
            if (last is { } before)
            {
                problem.Requirements.Add(Requirement.OfHost(before, variable, grid.Tick));
            }

            timeline.AddTransfer(step, new Moment(variable));
            last = variable;
        }

        if (last is { } lastStep)
        {
            var untilLoop = Requirement.OfHost(lastStep, PixelProblem.Origin, (grid.Lead + 1) * grid.Tick);
            problem.Requirements.Add(untilLoop);
            problem.Wishes.Add(untilLoop with { Least = untilLoop.Least + TickAllowance });
        }

        return timeline;
    }
}
