using Linescan.Compiler.Diagnostics;

namespace Linescan.Compiler.Timing;

/// <summary>
/// Finds times for a pixel period. It settles the order of the edges that may come in any, and then shares out the
/// slack.
/// </summary>
internal sealed class PixelSolver
{
    // This bound makes the answer quick, and the same on every machine.
    private const int MostChoices = 4000;

    private readonly PixelProblem _problem;
    private readonly CancellationToken _cancellation;
    private readonly List<Requirement> _requirements;
    private readonly List<PeriodicRequirement> _periodic;
    private MarginSharer? _sharer;
    private int _choicesLeft;

    // The last choice that was open, which is what a failure is blamed on.
    private PeriodicRequirement? _obstacle;

    public PixelSolver(PixelProblem problem, bool keepSoftLimits, CancellationToken cancellation)
    {
        (_problem, _cancellation) = (problem, cancellation);
        _requirements = [.. problem.Requirements.Items.Where(requirement => keepSoftLimits || !requirement.Soft)];
        _periodic = [.. problem.Periodic.Where(requirement => keepSoftLimits || !requirement.Soft)];
        Constraints = new DifferenceSystem(problem.VariableCount);
    }

    /// <summary>
    /// After <see cref="Solve"/>: all that holds whatever the order of the edges. Copy it to add more.
    /// </summary>
    public DifferenceSystem Constraints { get; }

    private MarginSharer Sharer => _sharer ??= new MarginSharer(_problem, _requirements);

    public Outcome<PixelSchedule> Solve()
    {
        var tick = _problem.Grid.Tick;
        if (Conflict.AddAll(Constraints, _requirements, tick) is { } conflict)
        {
            return conflict;
        }

        foreach (var wish in _problem.Wishes.Concat(_problem.Requirements.Items.Where(requirement => requirement.Soft)))
        {
            Constraints.TryAtLeast(wish.From, wish.To, wish.Ticks(tick));
        }

        var ideal = Sharer.Spread(Constraints.Copy());
        if (_periodic.TrueForAll(requirement => requirement.IsMetBy(ideal)))
        {
            return new PixelSchedule(_problem, ideal);
        }

        return Arrange(Constraints, ideal) is { } arranged ? arranged : NoOrder();
    }

    /// <summary>
    /// A solution of a system that meets the periodic requirements too, in an order near that of some ideal times.
    /// </summary>
    public PixelSchedule? Arrange(DifferenceSystem system, IReadOnlyList<long> ideal)
    {
        _cancellation.ThrowIfCancellationRequested();
        _choicesLeft = MostChoices;
        return Order(system.Copy(), ideal, _periodic) is { } ordered
            ? new PixelSchedule(_problem, Sharer.Spread(ordered))
            : null;
    }

    private Failure NoOrder()
    {
        var reason = _obstacle?.Reason ?? Reason.Host;
        var subject = reason.Limit is { } limit ? $"{reason.Part} {limit.Symbol}" : reason.Words;
        return new Failure(Rules.TimingConflict, subject, () =>
            $"no order of the edges meets both the timing limits and {subject}."
        ).At(Progress.Ordering);
    }

    /// <summary>
    /// Chooses the period in which each requirement is met, always taking the one with the fewest left first. It uses
    /// the system up.
    /// </summary>
    private DifferenceSystem? Order(
        DifferenceSystem system,
        IReadOnlyList<long> ideal,
        List<PeriodicRequirement> requirements
    )
    {
        var unsettled = new List<PeriodicRequirement>(requirements.Count);
        Choice? narrowest = null;
        foreach (var requirement in requirements)
        {
            if (Choice.LeftOpenBy(system, requirement) is { } open)
            {
                unsettled.Add(requirement);
                narrowest = narrowest is { } best && best.Count <= open.Count ? best : open;
            }
        }

        if (narrowest is not { } choice)
        {
            return system;
        }

        // A part's limit explains a failure better than the host's needs do.
        var next = choice.Requirement;
        _obstacle = next.Reason == Reason.Host ? _obstacle ?? next : next;
        foreach (var shift in choice.ShiftsNearest(ideal[next.To] - ideal[next.From]))
        {
            if (_choicesLeft-- <= 0)
            {
                break;
            }

            var chosen = choice.Count == 1 ? system : system.Copy();
            if (
                chosen.TryBetween(next.From, next.To, next.Least + shift, next.Most + shift)
                && Order(chosen, ideal, unsettled) is { } done
            )
            {
                return done;
            }
        }

        return null;
    }

    /// <summary>
    /// The whole periods, from the first to the last, by which a periodic requirement may still be shifted.
    /// </summary>
    private readonly record struct Choice(PeriodicRequirement Requirement, long First, long Last)
    {
        public long Count => Last - First + 1;

        /// <summary>Null if every solution of the system meets the requirement already.</summary>
        public static Choice? LeftOpenBy(DifferenceSystem system, PeriodicRequirement requirement)
        {
            var (least, most) = (
                system.Least(requirement.From, requirement.To),
                system.Most(requirement.From, requirement.To)
            );
            var first = Whole.Ceiling(least - requirement.Most, requirement.Period);
            var last = Whole.Floor(most - requirement.Least, requirement.Period);
            var shift = first * requirement.Period;
            var allowsAll = requirement.Most - requirement.Least >= requirement.Period - 1;
            var isInside = first == last && least >= requirement.Least + shift && most <= requirement.Most + shift;
            return allowsAll || isInside ? null : new Choice(requirement, first, last);
        }

        /// <summary>
        /// The shifts in ticks, sorted by how near the middle of each one's range lies to a distance.
        /// </summary>
        public IEnumerable<long> ShiftsNearest(long distance)
        {
            var (first, period) = (First, Requirement.Period);
            if (Count == 1)
            {
                return [first * period];
            }

            var twiceMiddle = Requirement.Least + Requirement.Most;
            return Enumerable
                .Range(0, (int)Math.Max(0, Count))
                .Select(step => (first + step) * period)
                .OrderBy(shift => Math.Abs(twiceMiddle + (2 * (shift - distance))));
        }
    }
}
