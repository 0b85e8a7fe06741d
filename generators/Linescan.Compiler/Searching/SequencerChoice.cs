using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Lowering;
using Linescan.Compiler.Solving;

namespace Linescan.Compiler.Searching;

/// <summary>The sequencer's tick, and the instructions to keep free for it.</summary>
/// <param name="Planner">Plans lines on that tick.</param>
/// <param name="Divider">Host cycles in that tick.</param>
/// <param name="Needed">Enough for the present settings, any long exposure and a change of mode.</param>
/// <param name="Wanted">Enough for every use of the shutter too.</param>
internal sealed record SequencerChoice(LinePlanner Planner, int Divider, int Needed, int Wanted)
{
    private const int LargestDivider = 65535;

    // Ticks in picoseconds, best first: round ones make round exposures exact.
    private static readonly long[] RoundTicks = [250_000, 200_000, 500_000, 100_000, 1_000_000, 50_000];

    /// <summary>Enough to keep the clocks running with the present settings, in the best way; 0 where they need not, or cannot.</summary>
    public int BestSweep { get; init; }

    /// <summary>The same in the way that takes the fewest.</summary>
    public int SmallestSweep { get; init; }

    public static Outcome<SequencerChoice> For(PixelSchedule pixel, RigSettings settings, int? tryFirst = null)
    {
        var problem = LinePlanner.Problem(pixel);
        var largestSwitch = ModeSwitch.Largest(problem);
        (SequencerChoice? best, Failure? failure) = (null, null);
        foreach (var divider in Dividers(pixel).OrderByDescending(divider => divider == tryFirst))
        {
            var outcome = problem.Solve(divider) is var solved && solved.Value is { } transfer ? Measure(transfer, largestSwitch, settings) : solved.Failure!;
            failure ??= outcome.Failure;
            best = outcome.Value is { } choice && (best is null || choice.Wanted < best.Wanted) ? choice : best;
            if (best is not null && (tryFirst is not null || best.Wanted <= problem.StepCount + 3))
            {
                break;
            }
        }

        return best is not null ? best : failure ?? new Failure(Rules.DoesNotFit, "the host's dividers", () => "a period of the free-running clock is longer than the slowest tick that the host can make.");
    }

    public static Failure WhyNoSequencer(Circuit.Setup setup, Sequence sequence)
    {
        const int ShortWait = 8;
        if (SequencerMachine.Build(setup, sequence with { Phases = [.. sequence.Phases.Select(phase => phase with { Ticks = Math.Min(phase.Ticks, ShortWait) })] }) is not null)
        {
            return new Failure(Rules.DoesNotFit, "the host's registers", () => "the line has more long waits than the sequencer has registers to count them in.");
        }

        var moved = SequencerMachine.Changes(sequence).Aggregate(0u, (all, change) => all | change);
        var pins = setup.SensorPins.ClockWires.Where(wire => (setup.SensorPins.Mask(wire.Pin.Name) & moved) != 0).Select(wire => $"{wire.Name} ({wire.Gpio})");
        return new Failure(Rules.GpiosApart, "the wiring", () =>
            $"between readouts, {Names.List(pins)} must move. They may form two runs of at most {GpioWindow.Widest} neighbouring GPIOs: one free of pixel clocks, the other free of a running clock.");
    }

    private static IEnumerable<int> Dividers(PixelSchedule pixel)
    {
        var grid = pixel.Grid;
        if (pixel.Problem.Clock is { } clock)
        {
            return clock.SequencerTick * grid.Divider is <= LargestDivider and var only ? [only] : [];
        }

        return RoundTicks.OrderBy(tick => tick % grid.Tick != 0).Select(tick => (int)Math.Max(1, Whole.Nearest(tick, grid.Tick)) * grid.Divider).Append(grid.Divider).Distinct();
    }

    private static Outcome<SequencerChoice> Measure(TransferSchedule transfer, ModeSwitch? largestSwitch, RigSettings settings)
    {
        var (planner, setup) = (new LinePlanner(transfer), transfer.Problem.Pixel.Problem.Setup);
        int needed = 0, wanted = 0;
        var isShortestLine = setup.Shutter is null && setup.Rig.Trigger is null && settings.Exposure == new PerChannel();
        var present = isShortestLine ? [] : new[] { planner.Plan(settings with { SwitchFrom = null }) }.Where(plan => plan.Value is not null).ToList();
        foreach (var (plan, isEssential) in planner.LargestPlans(largestSwitch).Concat(present.Select(plan => (plan, true))))
        {
            var size = plan.Value is { } line ? SequencerMachine.Build(setup, line.Sequence)?.Instructions.Count : null;
            if (size is null && isEssential)
            {
                return plan.Failure ?? WhyNoSequencer(setup, plan.Value!.Sequence);
            }

            (needed, wanted) = (Math.Max(needed, isEssential ? size ?? 0 : 0), Math.Max(wanted, size ?? 0));
        }


        var sweeps = present.SelectMany(plan => SequencedLine.Swept(planner, plan.Value!)).Select(line => line.ExtraInstructions).DefaultIfEmpty().ToList();
        return new SequencerChoice(planner, transfer.Divider, needed, wanted) { BestSweep = sweeps[0], SmallestSweep = sweeps.Min() };
    }
}
