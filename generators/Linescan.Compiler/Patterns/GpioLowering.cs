using Linescan.Compiler.Definitions;
using Linescan.Compiler.Solving;
using Linescan.Programs;

namespace Linescan.Compiler.Patterns;

/// <summary>A line's pattern as steps for software that toggles the GPIOs.</summary>
internal static class GpioLowering
{
    private const int PixelsOfALongStep = 16;

    public static GpioProgram Lower(LinePattern pattern)
    {
        var (plan, setup, pixel) = (pattern.Plan, pattern.Setup, pattern.Pixel);
        List<GpioStep> Steps(IEnumerable<Hold> holds) => [.. holds.Where(hold => hold.Ticks > 0).Select(hold => new GpioStep(hold.Levels, Whole.Ceiling(hold.Ticks * pixel.Grid.Tick, 1000), hold.Marks))];
        var transfers = Enumerable.Range(0, Math.Max(1, plan.Transfer.Problem.Passes.Count)).Select(pass => pattern.Transfer(pass, PixelsOfALongStep * pixel.Grid.Ticks)).ToList();
        var twoPixels = pattern.TwoPixels(plan.Readout.Idle);

        // A free-running clock waits at the level with which the transfer takes it up, or its first pulse would be cut short.
        var resting = (twoPixels.Last().Levels & ~setup.FreeClock) | (plan.Readout.Idle & setup.FreeClock);
        var rest = new Hold(resting, pixel.Grid.Ticks, GpioMarks.Wait);
        var isSwitch = plan.Exposures[0] == 0;
        var spare = plan.LineTicks - transfers.Sum(transfer => transfer.Sum(hold => hold.Ticks) + rest.Ticks + ((long)plan.Readout.Frame.Pixels * pixel.Grid.Ticks));
        var slack = pixel.Problem.Requirements.Where(requirement => !requirement.BelongsToTransfer).Select(requirement => (requirement, Slack: requirement.Slack(pixel.Times, pixel.Grid.Tick)));
        var transferSlack = plan.Transfer.Problem.Requirements.Select(requirement => (requirement, Slack: requirement.Slack(plan.Transfer.Times, plan.Transfer.Tick)));
        return new GpioProgram(
            isSwitch ? Steps(transfers[0]) : [],
            isSwitch ? [Steps([rest])] : [.. transfers.Select((transfer, pass) => Steps([rest, rest with { Ticks = pass == 0 ? spare : 0, Marks = GpioMarks.Wait | GpioMarks.CatchesUp }, .. transfer]))],
            Steps(twoPixels),
            plan.Readout.Frame.Pixels / 2,
            setup.DataWires[0].Gpios.Min(),
            setup.IsSerial ? 1 : setup.BitsPerRead,
            Tolerance(slack),
            Tolerance(transferSlack));
    }

    private static long? Tolerance(IEnumerable<(Requirement Requirement, long Slack)> slacks) =>
        slacks.Where(entry => entry.Requirement is { IsMaximum: true, Soft: false, Reason.Limit: IntervalLimit or PeriodLimit or DutyLimit }).Min(entry => (long?)entry.Slack / 1000);
}
