using Linescan.Compiler.Targets;
using Linescan.Compiler.Timing;

namespace Linescan.Compiler.Searching;

/// <summary>The first design that a walk met, if any, and what stopped the last try before it.</summary>
internal readonly record struct WalkResult(Design? Design, Failure? Obstacle);

/// <summary>
/// Tries one pixel period after another within bounds: in small steps at first, then in growing strides. Periods are in
/// host cycles.
/// </summary>
internal sealed class RateWalk(IDesigner designer, DesignSearch designs, long fewestCycles, long mostCycles)
{
    // What failed tries may cost before the strides grow, and before they grow again.
    private const int FinePatience = 192;
    private const int CoarsePatience = 3 * FinePatience;

    // Strides as shares of the period.
    private const double FineStride = 0.005;
    private const double CoarseStride = 0.2;
    private const double LeapStride = 3;

    // Long strides land on multiples of this, which have dividers to choose from.
    private const int RichMultiple = 8;

    public WalkResult SlowingDownFrom(long cycles) => Walk(cycles, isSlowingDown: true);

    public WalkResult SpeedingUpFrom(long cycles) => Walk(cycles, isSlowingDown: false);

    private WalkResult Walk(long cycles, bool isSlowingDown)
    {
        if (designer.WiringFailure is not null)
        {
            return default;
        }

        Failure? obstacle = null;
        var spent = 0;
        while (cycles >= fewestCycles && cycles <= mostCycles)
        {
            if (!designs.CanTry(cycles))
            {
                cycles += isSlowingDown ? 1 : -1;
                continue;
            }

            var outcome = designs.At(cycles);
            if (outcome.Value is { } design)
            {
                return new WalkResult(design, obstacle);
            }

            obstacle = outcome.Failure!;
            spent += designer.CostOf(obstacle, isSlowingDown);
            cycles = Next(cycles, spent, isSlowingDown);
        }

        return new WalkResult(null, obstacle);
    }

    private long Next(long cycles, int spent, bool isSlowingDown)
    {
        var share =
            spent < FinePatience ? FineStride
            : spent < CoarsePatience ? CoarseStride
            : LeapStride;
        var stride = (long)(cycles * share);
        var landing = isSlowingDown ? cycles + stride : cycles * cycles / (cycles + stride);
        if (stride >= RichMultiple && designer.CoarseRates is null)
        {
            return landing / RichMultiple * RichMultiple;
        }

        return landing + (isSlowingDown ? 1 : -1);
    }
}
