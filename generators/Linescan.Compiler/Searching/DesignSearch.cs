using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Lowering;
using Linescan.Compiler.Solving;

namespace Linescan.Compiler.Searching;

/// <summary>Looks for a design with one pixel period, through the ways of cutting it into ticks and of sharing the pins between machines.</summary>
internal sealed class DesignSearch(Setup setup, RigSettings settings, CancellationToken cancellation)
{
    private const int MostGrids = 6;
    private const int TransferFailed = 2;
    private const int LargestDivider = 65535;

    // The sampler's instructions outside its loop, and the fewest that a sequencer has.
    private const int Overhead = PixelMachines.OutsideLoop + 4;

    // Fine enough for good margins, and coarse enough that no time goes into nops.
    private const int GoodTicks = 64;
    private const int GoodSerialTicks = 200;
    private const int GoodSpiTicks = 16;

    private readonly List<PinPlan> _plans = setup.IsPio ? PinPlan.Candidates(setup) : [new(uint.MaxValue, 0, 0)];
    private readonly (int TickCycles, long ShortestHalf) _spi = setup.IsSpi ? (2 * setup.LatchBits, setup.ShortestSpiHalf) : default;
    private readonly Dictionary<long, Outcome<Design>> _known = [];

    private enum Quality
    {
        /// <summary>It breaks a soft limit.</summary>
        Warned,

        /// <summary>It leaves no room to keep the clocks running through the exposure.</summary>
        Resting,

        /// <summary>It leaves no room for some use of the shutter, or for the best sweep.</summary>
        Tight,
        Full,
    }

    public Failure? WiringFailure => _plans.Count == 0 ? PinPlan.WhyNone(setup) : null;

    /// <summary>Whether the period can be cut into few enough ticks at all.</summary>
    public bool CanTry(long cycles) => (!setup.IsSpi || cycles % _spi.TickCycles == 0) && Grids(cycles).Any();

    public Outcome<Design> At(long cycles) => _known.TryGetValue(cycles, out var known) ? known : _known[cycles] = Search(cycles);

    private Outcome<Design> Search(long cycles)
    {
        (Design? Design, Quality Quality) best = default;
        Failure? failure = null;
        var problems = Grids(cycles).Take(MostGrids).SelectMany(Problems);
        foreach (var candidates in problems)
        {
            cancellation.ThrowIfCancellationRequested();
            var (outcome, quality) = Attempt(candidates, best.Design is null);
            failure = outcome.Failure is null ? failure : Failure.Furthest(failure, outcome.Failure);
            if (outcome.Value is not null && (best.Design is null || quality > best.Quality))
            {
                best = (outcome.Value, quality);
            }

            if (best.Quality == Quality.Full)
            {
                break;
            }
        }

        return best.Design is not null ? best.Design
            : failure ?? new Failure(Rules.DoesNotFit, "the host's dividers", () => setup.IsSpi
                ? SpiSpeed.WhyNoGrid(setup, cycles)
                : "no clock divider cuts that period into ticks that the host's instructions can span.");
    }

    private IEnumerable<PixelGrid> Grids(long cycles)
    {
        var good = setup.IsSpi ? GoodSpiTicks : setup.IsSerial ? GoodSerialTicks : GoodTicks;
        var most = setup.IsPio ? ((setup.Rig.Host.Instructions - Overhead) * PixelGrid.LongestInstruction) + (setup.IsSerial ? 400 : 0) : 4 * good;
        var (clocks, shortestHalf) = (_spi.TickCycles / 2, _spi.ShortestHalf);

        // An SPI clock is an even number of cycles, and a sample takes sixteen of them and a tick more.
        bool Divides(int ticks, long divider) => setup.IsSpi
            ? divider % (2 * clocks) == 0 && divider / clocks <= LargestDivider && divider / clocks / 2 * setup.Cycle >= shortestHalf && ticks * clocks > SerialFrame.Clocks
            : divider <= LargestDivider && (ticks >= good / 5 || divider == 1);
        return Enumerable.Range(1, Math.Max(0, most)).Where(ticks => cycles % ticks == 0 && Divides(ticks, cycles / ticks))
            .OrderBy(ticks => ticks > good ? (double)ticks / good * 1.5 : (double)good / ticks)
            .Select(ticks => new PixelGrid(ticks, (int)(cycles / ticks), setup.Cycle) { IsPattern = !setup.IsPio })
            .Where(grid => setup.Sensor.FreeClock is null || ClockGrid.Candidates(setup, grid).Any(clock => grid.IsPattern || clock.SequencerTick * grid.Divider <= LargestDivider));
    }

    /// <summary>Each group holds the same problem with each speed of a serial clock.</summary>
    private IEnumerable<IEnumerable<PixelProblem>> Problems(PixelGrid grid) =>
        from clock in setup.Sensor.FreeClock is null ? [null] : ClockGrid.Candidates(setup, grid).Cast<ClockGrid?>()
        from plan in _plans
        select Bursts(grid).Select(burst => new PixelProblem(setup, grid, plan, burst, clock));

    private IEnumerable<BurstShape> Bursts(PixelGrid grid)
    {
        if (!setup.IsSerial || setup.IsSpi)
        {
            return [default];
        }

        var (easy, longest) = (grid.Ticks / (SerialFrame.Clocks + 4), Math.Min(grid.Ticks / SerialFrame.Clocks, 2 * PixelGrid.LongestInstruction));
        return Enumerable.Range(3, Math.Max(1, longest - 2)).OrderBy(ticks => ticks > easy ? ticks : -ticks).Select(ticks => new BurstShape(ticks / 2, ticks - (ticks / 2)));
    }

    private (Outcome<Design> Outcome, Quality Quality) Attempt(IEnumerable<PixelProblem> candidates, bool mayBreakSoftLimits)
    {
        Failure? failure = null;
        foreach (var problem in candidates)
        {
            var hasSoftLimits = problem.Requirements.Any(requirement => requirement.Soft) || problem.Periodic.Any(requirement => requirement.Soft);
            foreach (var keepSoftLimits in hasSoftLimits && mayBreakSoftLimits ? new[] { true, false } : [true])
            {
                var solver = new PixelSolver(problem, keepSoftLimits, cancellation);
                var (outcome, quality) = solver.Solve() is var solved && solved.Value is { } schedule ? setup.IsPio ? Fit(solver, schedule) : (AsPattern(schedule), Quality.Full) : (solved.Failure!, default);
                if (outcome.Value is not null)
                {
                    return (outcome, keepSoftLimits ? quality : Quality.Warned);
                }

                // A soft limit is never the reason for a refusal, but none is broken just to save instructions.
                var isTooLarge = outcome.Failure!.Progress > TransferFailed;
                failure = keepSoftLimits && hasSoftLimits && !isTooLarge ? failure : Failure.Furthest(failure, outcome.Failure);
                if (isTooLarge)
                {
                    break;
                }
            }

            // The transfer does not depend on the serial clock's speed.
            if (failure?.Progress == TransferFailed)
            {
                break;
            }
        }

        return (new Outcome<Design>(null, failure), default);
    }

    private Outcome<Design> AsPattern(PixelSchedule schedule)
    {
        var transfer = LinePlanner.Problem(schedule).Solve(schedule.Grid.Divider);
        var planner = transfer.Value is null ? null : new LinePlanner(transfer.Value);
        var tooLong = setup.IsSpi && planner is not null ? Patterns.SpiLowering.WhyTooLong(setup, schedule.Grid, planner.ReadoutPixels, transfer.Value!.Go) : null;
        if ((transfer.Failure ?? tooLong) is { } failure)
        {
            failure.Progress = TransferFailed;
            return failure;
        }

        return new Design(schedule, planner!);
    }

    private static int RoomFor(Quality quality, SequencerChoice choice) => quality switch
    {
        Quality.Full => Math.Max(choice.Wanted, choice.BestSweep),
        Quality.Tight => Math.Max(choice.Needed, choice.SmallestSweep),
        _ => choice.Needed,
    };

    private (Outcome<Design> Outcome, Quality Quality) Fit(PixelSolver solver, PixelSchedule schedule)
    {
        var first = SequencerChoice.For(schedule, settings);
        if (first.Value is not { } sequencer)
        {
            first.Failure!.Progress = TransferFailed;
            return (first.Failure, default);
        }

        var accessories = AccessoryMachines.Build(setup, sequencer.Divider, 0).Sum(machine => machine.Instructions.Count);
        var (room, floor) = (setup.Rig.Host.Instructions - accessories, PixelMachines.FewestInstructions(schedule.Problem));
        Quality[] qualities = [Quality.Full, Quality.Tight, Quality.Resting];
        foreach (var quality in qualities.GroupBy(quality => RoomFor(quality, sequencer), (_, alike) => alike.First()))
        {
            int Reserve(SequencerChoice choice) => RoomFor(quality, choice);

            // Merging edges can cost the sequencer an instruction, so one more may have to go.
            for (var budget = room - Reserve(sequencer); budget >= Math.Max(floor, room - Reserve(sequencer) - 1) && solver.Shrink(schedule, PixelMachines.SizeOf, budget) is { } shrunk; budget--)
            {
                var final = ReferenceEquals(shrunk, schedule) ? sequencer : SequencerChoice.For(shrunk, settings, sequencer.Divider).Value;
                if (final is not null && PixelMachines.SizeOf(shrunk) + Reserve(final) <= room)
                {
                    return (new Design(shrunk, final.Planner), quality);
                }
            }
        }

        var (size, all) = (PixelMachines.SizeOf(schedule) + sequencer.Needed + accessories, setup.Rig.Host.Instructions);
        var advice = accessories == 0 ? "Pins on neighbouring GPIOs take fewer." : $"The motor or trigger takes {accessories} of them.";
        return (new Failure(Rules.DoesNotFit, $"the host's {all} instructions", () => $"the program takes {size} instructions, and merging edges does not bring it down to the host's {all}. {advice}")
        { Progress = TransferFailed + 1 }, default);
    }
}
