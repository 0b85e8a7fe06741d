using Linescan.Compiler.Definitions;
using Linescan.Compiler.Planning;
using Linescan.Compiler.Targets.Played;
using Linescan.Compiler.Timing;
using Linescan.Programs;

namespace Linescan.Compiler.Targets.BitBang;

/// <summary>A line's pattern as steps for software that toggles the GPIOs.</summary>
internal static class GpioLowering
{
    private const int PixelsOfALongStep = 16;
    private const int Nanosecond = 1000;

    public static GpioProgram Lower(LinePlan plan, BurstShape burst)
    {
        var (setup, pixel, grid) = (plan.Setup, plan.Pixel, plan.Pixel.Grid);
        List<GpioStep> Steps(IEnumerable<Beat> beats) =>
            [
                .. beats
                    .Where(beat => beat.Ticks > 0)
                    .Select(beat => new GpioStep(
                        beat.Levels,
                        Whole.Ceiling(beat.Ticks * grid.Tick, Nanosecond),
                        beat.Marks
                    )),
            ];

        var pattern = new LinePattern(plan, setup.IsSerial ? BurstEvents(plan, burst) : BusReads(pixel));
        var passCount = Math.Max(1, plan.Transfer.Problem.Passes.Count);
        var transfers = Enumerable
            .Range(0, passCount)
            .Select(pass => pattern.Transfer(pass, PixelsOfALongStep * grid.Ticks))
            .ToList();
        var twoPixels = pattern.TwoPixels();

        // A free-running clock waits at the level with which the transfer takes it up, or its first pulse would be cut
        // short.
        var restLevels = (twoPixels.Last().Levels & ~setup.FreeClock) | (plan.Readout.Idle & setup.FreeClock);
        var rest = new Beat(restLevels, grid.Rest, GpioMarks.Wait);
        var readoutTicks = (long)plan.Readout.Frame.Pixels * grid.Ticks;
        var spareTicks =
            plan.LineTicks - transfers.Sum(transfer => rest.Ticks + transfer.Sum(beat => beat.Ticks) + readoutTicks);
        var spare = new Beat(restLevels, spareTicks, GpioMarks.Wait | GpioMarks.CatchesUp);
        List<GpioStep> BeforePass(List<Beat> transfer, int pass) =>
            Steps(pass == 0 ? [rest, spare, .. transfer] : [rest, .. transfer]);

        var isSwitch = plan.Kind == LineKind.ModeSwitch;
        var inPixel = pixel.Problem.Requirements.Items.Where(requirement => !requirement.BelongsToTransfer);
        return new GpioProgram(
            Opening: isSwitch ? Steps(transfers[0]) : [],
            Transfers: isSwitch ? [Steps([rest])] : [.. transfers.Select(BeforePass)],
            TwoPixels: Steps(twoPixels),
            Repeats: plan.Readout.Frame.Pixels / 2,
            FirstInput: setup.DataWires[0].Gpios.Min(),
            BitsPerRead: setup.IsSerial ? 1 : setup.BitsPerRead,
            PixelToleranceNs: Tolerance(inPixel, pixel.Times, grid.Tick),
            TransferToleranceNs: Tolerance(plan.Transfer.Problem.Requirements, plan.Transfer.Times, plan.Transfer.Tick)
        );
    }

    private static IEnumerable<PatternEvent> BusReads(PixelSchedule pixel) =>
        pixel.Problem.Reads.Select(read => new PatternEvent(pixel.InLoop(read.Variable), default, Reads: true));

    /// <summary>Each bit is read at the edge that launches the next.</summary>
    private static IEnumerable<PatternEvent> BurstEvents(LinePlan plan, BurstShape burst)
    {
        var (setup, idle) = (plan.Setup, plan.Readout.Idle);
        var launchesOnLeadingEdge = setup.Converter.Data.LaunchesOnLeadingEdge;
        var first = plan.Pixel.InLoop(plan.Pixel.Problem.Reads[0].Variable);
        for (var pulse = 0; pulse < SerialFrame.Clocks; pulse++)
        {
            var start = first + (pulse * (burst.Active + burst.Idle));
            yield return new PatternEvent(
                start,
                new PinChange(setup.DataClock, ~idle, ~idle),
                Reads: launchesOnLeadingEdge
            );
            yield return new PatternEvent(
                start + burst.Active,
                new PinChange(setup.DataClock, idle, idle),
                Reads: !launchesOnLeadingEdge
            );
        }
    }

    /// <summary>
    /// The nanoseconds by which software may run late before it passes a hard maximum; null if there is none.
    /// </summary>
    private static long? Tolerance(IEnumerable<Requirement> requirements, IReadOnlyList<long> times, long tick) =>
        requirements
            .Where(requirement =>
                requirement is { IsMaximum: true, Soft: false, Reason.Limit: IntervalLimit or PeriodLimit or DutyLimit }
            )
            .Min(requirement => (long?)requirement.Slack(times, tick) / Nanosecond);
}
