using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Targets;
using Linescan.Compiler.Timing;

namespace Linescan.Compiler.Searching;

/// <summary>
/// Looks for the best design with one pixel period, among the grids and placements that the host's target offers.
/// </summary>
internal sealed class DesignSearch(IDesigner designer, CancellationToken cancellation)
{
    private const int MostGrids = 6;

    private readonly int _cycleMultiple = designer.CoarseRates?.Cycles ?? 1;
    private readonly Dictionary<long, Outcome<Design>> _known = [];

    /// <summary>Whether the period can be cut into ticks at all.</summary>
    public bool CanTry(long cycles) => cycles % _cycleMultiple == 0 && designer.Grids(cycles).Any();

    public Outcome<Design> At(long cycles) =>
        _known.TryGetValue(cycles, out var known) ? known : _known[cycles] = Search(cycles);

    private Outcome<Design> Search(long cycles)
    {
        Design? best = null;
        Failure? failure = null;
        foreach (var placements in designer.Grids(cycles).Take(MostGrids).SelectMany(designer.Placements))
        {
            cancellation.ThrowIfCancellationRequested();
            var outcome = FirstThatFits(placements, mayBreakSoftLimits: best is null);
            if (outcome.Failure is { } next)
            {
                failure = Failure.Furthest(failure, next);
            }

            if (outcome.Value is { } design && (best is null || design.Quality > best.Quality))
            {
                best = design;
            }

            if (best?.Quality == Quality.Full)
            {
                break;
            }
        }

        return best is not null
            ? best
            : failure ?? new Failure(Rules.DoesNotFit, "the host's dividers", () => designer.WhyNoGrid(cycles));
    }

    /// <summary>
    /// It has neither a design nor a failure if only soft limits stood in the way, and none may be broken.
    /// </summary>
    private Outcome<Design> FirstThatFits(IEnumerable<IPlacement> placements, bool mayBreakSoftLimits)
    {
        Failure? failure = null;
        foreach (var placement in placements)
        {
            var outcome = Attempt(placement, mayBreakSoftLimits);
            if (outcome.Value is not null)
            {
                return outcome;
            }

            failure = outcome.Failure is null ? failure : Failure.Furthest(failure, outcome.Failure);

            // The placements differ in a serial clock's speed, on which the transfer does not depend.
            if (failure?.Progress == Progress.Transfer)
            {
                break;
            }
        }

        return new Outcome<Design>(null, failure);
    }

    /// <summary>A soft limit is never the reason for a refusal, but none is broken just to save instructions.</summary>
    private Outcome<Design> Attempt(IPlacement placement, bool mayBreakSoftLimits)
    {
        var strict = Solve(placement, keepSoftLimits: true);
        if (strict.Value is not null || !placement.Problem.HasSoftLimits || strict.Failure!.Progress == Progress.Size)
        {
            return strict;
        }

        return mayBreakSoftLimits
            ? Solve(placement, keepSoftLimits: false).Then<Design>(design => design with { Quality = Quality.Warned })
            : default;
    }

    private Outcome<Design> Solve(IPlacement placement, bool keepSoftLimits)
    {
        var solver = new PixelSolver(placement.Problem, keepSoftLimits, cancellation);
        return solver.Solve().Then(schedule => placement.Fit(solver, schedule));
    }
}
