using Linescan.Compiler.Diagnostics;

namespace Linescan.Compiler.Solving;

/// <summary>Finds times for a pixel period: it settles the order of the edges that may come in any, then shares the slack out as margin.</summary>
internal sealed class PixelSolver
{
    // Bounds on the searches, which make the answer quick and the same on every machine.
    private const int MostChoices = 4000;
    private const int MostMergeTrials = 48;

    private readonly PixelProblem _problem;
    private readonly CancellationToken _cancellation;
    private readonly List<Requirement> _requirements;
    private readonly List<PeriodicRequirement> _periodic;
    private readonly DifferenceSystem _base;
    private (Requirement Requirement, long Least, int Margin)[]? _sharers;
    private (PixelEvent First, PixelEvent Second)[]? _mergeable;
    private int _choicesLeft;
    private int _mergeTrialsLeft;
    private PeriodicRequirement? _obstacle;

    public PixelSolver(PixelProblem problem, bool keepSoftLimits, CancellationToken cancellation)
    {
        (_problem, _cancellation) = (problem, cancellation);
        _requirements = [.. problem.Requirements.Where(requirement => keepSoftLimits || !requirement.Soft)];
        _periodic = [.. problem.Periodic.Where(requirement => keepSoftLimits || !requirement.Soft)];
        _base = new DifferenceSystem(problem.VariableCount);
    }

    private long Tick => _problem.Grid.Tick;

    public Outcome<PixelSchedule> Solve()
    {
        if (Conflict.AddAll(_base, _requirements, Tick) is { } conflict)
        {
            return conflict;
        }

        foreach (var wish in _problem.Wishes.Concat(_problem.Requirements.Where(requirement => requirement.Soft)))
        {
            _base.TryAtLeast(wish.From, wish.To, wish.Ticks(Tick));
        }

        if (Resolve(_base) is { } schedule)
        {
            return schedule;
        }

        var subject = _obstacle?.Reason is { Limit: { } limit } reason ? $"{reason.Part} {limit.Symbol}" : _obstacle?.Reason.Words ?? Reason.Host.Words;
        return new Failure(Rules.TimingConflict, subject, () => $"no order of the edges meets both the timing limits and {subject}.") { Progress = 1 };
    }

    /// <summary>Moves edges onto the same tick, nearest first, until they need few enough instructions.</summary>
    public PixelSchedule? Shrink(PixelSchedule schedule, Func<PixelSchedule, int> size, int budget)
    {
        _mergeTrialsLeft = MostMergeTrials;
        return Shrink(_base, schedule, size(schedule), []);

        PixelSchedule? Shrink(DifferenceSystem system, PixelSchedule current, int instructions, HashSet<(int, int, long)> ruledOut)
        {
            if (instructions <= budget)
            {
                return current;
            }

            // Each merge saves one instruction at best, and one that led nowhere will not help further down either.
            var merges = Merges(system, current).Where(merge => !ruledOut.Contains(merge)).ToList();
            ruledOut = [.. ruledOut];
            for (var i = 0; i <= merges.Count - (instructions - budget) && _mergeTrialsLeft-- > 0; i++)
            {
                var ((from, to, ticks), merged) = (merges[i], system.Copy());
                ruledOut.Add(merges[i]);
                if (merged.TryExactly(from, to, ticks) && Arrange(merged, current.Times) is { } next && size(next) is var fewer && fewer < instructions && Shrink(merged, next, fewer, ruledOut) is { } done)
                {
                    return done;
                }
            }

            return null;
        }
    }

    private IEnumerable<(int From, int To, long Ticks)> Merges(DifferenceSystem system, PixelSchedule schedule)
    {
        var (events, period) = (_problem.Events, _problem.Grid.Ticks);
        bool RidesAlone(PixelEvent edge) => edge.Slot == Slot.Side && !events.Any(other => other.Slot is not (Slot.Side or Slot.Follow) && other.Variable == edge.Variable);
        _mergeable ??=
        [
            .. events.SelectMany(first => (first.Slot is Slot.Set or Slot.Follow ? events.Where(second => first.Slot == second.Slot && first.Variable < second.Variable)
                : RidesAlone(first) ? events.Where(second => second.Slot is not (Slot.Side or Slot.Follow)) : []).Select(second => (first, second))),
        ];
        var merges = new List<(int From, int To, long Ticks)>();
        foreach (var (first, second) in _mergeable)
        {
            var (from, to) = (first.Variable, second.Variable);
            var below = first.Slot == Slot.Follow ? 0 : Whole.Floor(Apart(from, to), period) * period;
            for (var ticks = below; ticks <= (first.Slot == Slot.Follow ? 0 : below + period); ticks += period)
            {
                if (ticks >= system.Least(from, to) && ticks <= system.Most(from, to) && Apart(from, to) != ticks)
                {
                    merges.Add((from, to, ticks));
                }
            }
        }

        long Apart(int from, int to) => schedule.Times[to] - schedule.Times[from];
        return merges.OrderBy(merge => Math.Abs(Apart(merge.From, merge.To) - merge.Ticks));
    }

    private PixelSchedule? Resolve(DifferenceSystem system)
    {
        var ideal = Spread(system.Copy());
        return _periodic.TrueForAll(requirement => requirement.IsMetBy(ideal)) ? new PixelSchedule(_problem, ideal) : Arrange(system, ideal);
    }

    private PixelSchedule? Arrange(DifferenceSystem system, IReadOnlyList<long> ideal)
    {
        _cancellation.ThrowIfCancellationRequested();
        _choicesLeft = MostChoices;
        return Order(system.Copy(), ideal, _periodic) is { } ordered ? new PixelSchedule(_problem, Spread(ordered)) : null;
    }

    /// <summary>Chooses the period for each periodic requirement, always taking the one with the fewest left first. It uses the system up.</summary>
    private DifferenceSystem? Order(DifferenceSystem system, IReadOnlyList<long> ideal, List<PeriodicRequirement> requirements)
    {
        var unsettled = new List<PeriodicRequirement>(requirements.Count);
        (PeriodicRequirement? Requirement, long First, long Last) open = (null, 0, long.MaxValue - 1);
        foreach (var requirement in requirements)
        {
            var (least, most) = (system.Least(requirement.From, requirement.To), system.Most(requirement.From, requirement.To));
            var (first, last) = (Whole.Ceiling(least - requirement.Most, requirement.Period), Whole.Floor(most - requirement.Least, requirement.Period));
            var settled = requirement.Most - requirement.Least >= requirement.Period - 1
                || (first == last && least >= requirement.Least + (first * requirement.Period) && most <= requirement.Most + (first * requirement.Period));
            if (!settled)
            {
                unsettled.Add(requirement);
                open = last - first < open.Last - open.First ? (requirement, first, last) : open;
            }
        }

        if (open.Requirement is not { } next)
        {
            return system;
        }

        _obstacle = next.Reason == Reason.Host && _obstacle is not null ? _obstacle : next;
        var wanted = 2 * (ideal[next.To] - ideal[next.From]);
        var shifts = Enumerable.Range(0, (int)Math.Max(0, open.Last - open.First + 1)).Select(i => (open.First + i) * next.Period);
        foreach (var shift in open.First == open.Last ? [open.First * next.Period] : (IEnumerable<long>)shifts.OrderBy(shift => Math.Abs(next.Least + next.Most + (2 * shift) - wanted)))
        {
            if (_choicesLeft-- <= 0)
            {
                break;
            }

            var chosen = open.First == open.Last ? system : system.Copy();
            if (chosen.TryBetween(next.From, next.To, next.Least + shift, next.Most + shift) && Order(chosen, ideal, unsettled) is { } done)
            {
                return done;
            }
        }

        return null;
    }

    /// <summary>Charge moves best when a register's clocks are high and low for equally long. Each half grows towards that in a few rounds, so that none starves another.</summary>
    private void EvenOutPhases(DifferenceSystem system)
    {
        const int Rounds = 4;
        var halves = _problem.PhaseHalves;
        for (var round = 1; round <= Rounds; round++)
        {
            foreach (var half in halves)
            {
                var wanted = (half.EvenTicks * round / Rounds) - half.WrappedTicks;
                system.TryAtLeast(half.From, half.To, Math.Min(wanted, system.Most(half.From, half.To)));
            }
        }
    }

    /// <summary>Gives each requirement a tick of margin in turn for as long as there is any, and the video's settling the largest share.</summary>
    private long[] Spread(DifferenceSystem system)
    {
        _sharers ??= [.. _requirements.Where(requirement => requirement.Share > 0 && requirement.From != requirement.To).OrderByDescending(requirement => requirement.Share)
            .Select(requirement => (requirement, requirement.Ticks(Tick), 0))];
        var growing = ((Requirement, long, int)[])_sharers.Clone();
        for (int round = 0, count = growing.Length; count > 0 && round < _problem.Grid.Ticks; round++)
        {
            var kept = 0;
            for (var i = 0; i < count; i++)
            {
                var (requirement, least, margin) = growing[i];
                var goal = Math.Min(requirement.Enough, margin + (round == 0 ? 1 : requirement.Share));
                margin = (int)Math.Min(goal, system.Most(requirement.From, requirement.To) - least);
                system.TryAtLeast(requirement.From, requirement.To, least + margin);
                if (margin == goal && margin < requirement.Enough)
                {
                    growing[kept++] = (requirement, least, margin);
                }
            }

            count = kept;
            if (round == 0)
            {
                EvenOutPhases(system);
            }
        }

        var times = new long[system.Count];
        for (var variable = 1; variable < times.Length; variable++)
        {
            var (least, most) = (system.Least(PixelProblem.Origin, variable), system.Most(PixelProblem.Origin, variable));
            times[variable] = least == -DifferenceSystem.Unbounded ? most : least + ((most - least) / 2);
            system.TryExactly(PixelProblem.Origin, variable, times[variable]);
        }

        return times;
    }
}
