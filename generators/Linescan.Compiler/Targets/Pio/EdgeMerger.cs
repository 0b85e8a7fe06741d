using Linescan.Compiler.Timing;

namespace Linescan.Compiler.Targets.Pio;

/// <summary>Moves edges onto the same tick, nearest first, until they need few enough instructions.</summary>
internal sealed class EdgeMerger(MachineEvents events, PixelSolver solver)
{
    // This bound makes the answer quick, and the same on every machine.
    private const int MostTrials = 48;

    private (PixelEvent First, PixelEvent Second)[]? _pairs;
    private int _trialsLeft;

    /// <summary>A schedule whose machines take no more instructions than the budget, if one is found.</summary>
    public PixelSchedule? Shrink(PixelSchedule schedule, int budget)
    {
        _trialsLeft = MostTrials;
        return Shrink(solver.Constraints, schedule, PixelMachines.SizeOf(events, schedule), budget, []);
    }

    private PixelSchedule? Shrink(
        DifferenceSystem system,
        PixelSchedule schedule,
        int size,
        int budget,
        HashSet<Merge> failedAbove
    )
    {
        if (size <= budget)
        {
            return schedule;
        }

        // Each merge saves one instruction at best, and one that led nowhere will not help further down either.
        var merges = MergesOf(system, schedule).Where(merge => !failedAbove.Contains(merge)).ToList();
        var lastUseful = merges.Count - (size - budget);
        HashSet<Merge> failed = [.. failedAbove];
        for (var i = 0; i <= lastUseful && _trialsLeft-- > 0; i++)
        {
            var (merge, merged) = (merges[i], system.Copy());
            failed.Add(merge);
            if (
                !merged.TryExactly(merge.From, merge.To, merge.Ticks)
                || solver.Arrange(merged, schedule.Times) is not { } next
            )
            {
                continue;
            }

            var nextSize = PixelMachines.SizeOf(events, next);
            if (nextSize < size && Shrink(merged, next, nextSize, budget, failed) is { } done)
            {
                return done;
            }
        }

        return null;
    }

    private IEnumerable<Merge> MergesOf(DifferenceSystem system, PixelSchedule schedule)
    {
        long Apart(int from, int to) => schedule.Times[to] - schedule.Times[from];
        _pairs ??= [.. events.All.SelectMany(PartnersOf, (first, second) => (first, second))];
        var period = schedule.Grid.Ticks;
        var merges = new List<Merge>();
        foreach (var (first, second) in _pairs)
        {
            // The sampler's events share an instruction if they are whole pixels apart. The follower's must coincide.
            var (from, to) = (first.Variable, second.Variable);
            var below = Whole.Floor(Apart(from, to), period) * period;
            long[] distances = first.Slot == Slot.Follow ? [0] : [below, below + period];
            var open = distances.Where(ticks =>
                ticks >= system.Least(from, to) && ticks <= system.Most(from, to) && ticks != Apart(from, to)
            );
            merges.AddRange(open.Select(ticks => new Merge(from, to, ticks)));
        }

        return merges.OrderBy(merge => Math.Abs(Apart(merge.From, merge.To) - merge.Ticks));
    }

    private IEnumerable<PixelEvent> PartnersOf(PixelEvent first)
    {
        if (first.Slot is Slot.Set or Slot.Follow)
        {
            return events.All.Where(second => second.Slot == first.Slot && second.Variable > first.Variable);
        }

        var instructions = events.All.Where(second => second.OccupiesSampler);
        var needsNop = first.Slot == Slot.Side && instructions.All(other => other.Variable != first.Variable);
        return needsNop ? instructions : [];
    }

    private readonly record struct Merge(int From, int To, long Ticks);
}
