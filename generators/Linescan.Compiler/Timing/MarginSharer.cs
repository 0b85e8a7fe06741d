namespace Linescan.Compiler.Timing;

/// <summary>Picks one solution from all that a system allows, by sharing its slack out as margin.</summary>
internal sealed class MarginSharer(PixelProblem problem, IEnumerable<Requirement> requirements)
{
    // The register's halves grow in this many steps, so that none starves another.
    private const int EveningSteps = 4;

    private readonly List<ClockHalf> _halves = problem.PhaseHalves();

    private readonly Claim[] _claims =
    [
        .. requirements
            .Where(requirement => requirement.Share > 0 && requirement.From != requirement.To)
            .OrderByDescending(requirement => requirement.Share)
            .Select(requirement => new Claim(requirement, requirement.Ticks(problem.Grid.Tick), Margin: 0)),
    ];

    /// <summary>
    /// Gives each requirement one tick, and the register's clock an even duty. Then each gains its share in turn, while
    /// there is any.
    /// It uses the system up.
    /// </summary>
    public long[] Spread(DifferenceSystem system)
    {
        var claims = (Claim[])_claims.Clone();
        var growing = claims.Length;
        for (var round = 0; growing > 0 && round < problem.Grid.Ticks; round++)
        {
            growing = Grow(system, claims, growing, isFirstRound: round == 0);
            if (round == 0)
            {
                EvenOutPhases(system);
            }
        }

        return FixInTheMiddle(system);
    }

    /// <summary>Moves the claims that may still grow to the front, and returns their number.</summary>
    private static int Grow(DifferenceSystem system, Claim[] claims, int count, bool isFirstRound)
    {
        var stillGrowing = 0;
        for (var i = 0; i < count; i++)
        {
            var (requirement, leastTicks, margin) = claims[i];
            var goal = Math.Min(requirement.Enough, margin + (isFirstRound ? 1 : requirement.Share));
            var room = system.Most(requirement.From, requirement.To) - leastTicks;
            var granted = (int)Math.Min(goal, room);
            system.TryAtLeast(requirement.From, requirement.To, leastTicks + granted);
            if (granted == goal && granted < requirement.Enough)
            {
                claims[stillGrowing++] = new Claim(requirement, leastTicks, granted);
            }
        }

        return stillGrowing;
    }

    private static long[] FixInTheMiddle(DifferenceSystem system)
    {
        var times = new long[system.Count];
        for (var variable = 1; variable < times.Length; variable++)
        {
            var earliest = system.Least(PixelProblem.Origin, variable);
            var latest = system.Most(PixelProblem.Origin, variable);
            times[variable] = earliest == -DifferenceSystem.Unbounded ? latest : earliest + ((latest - earliest) / 2);
            system.TryExactly(PixelProblem.Origin, variable, times[variable]);
        }

        return times;
    }

    // Charge moves best when a register's clocks are high and low for equally long.
    private void EvenOutPhases(DifferenceSystem system)
    {
        for (var step = 1; step <= EveningSteps; step++)
        {
            foreach (var half in _halves)
            {
                var wanted = (half.EvenTicks * step / EveningSteps) - half.WrappedTicks;
                system.TryAtLeast(half.From, half.To, Math.Min(wanted, system.Most(half.From, half.To)));
            }
        }
    }

    /// <summary>A requirement, the ticks that it needs, and the ticks of margin that it has so far.</summary>
    private readonly record struct Claim(Requirement Requirement, long LeastTicks, int Margin);
}
