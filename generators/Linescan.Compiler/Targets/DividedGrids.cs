using Linescan.Compiler.Circuit;

namespace Linescan.Compiler.Targets;

/// <summary>The grids of a host whose tick is its clock, divided by a 16-bit number.</summary>
internal static class DividedGrids
{
    public const int LargestDivider = 65535;

    public const string WhyNone = "no clock divider cuts that period into ticks that the host's instructions can span.";

    // Fine enough for good margins, and coarse enough that no time goes into nops.
    private const int GoodTicks = 64;
    private const int GoodSerialTicks = 200;

    // A grid this many times coarser than a good one is taken only where the clock allows no finer.
    private const int MostCoarsening = 5;

    public static int GoodTicksFor(Setup setup) => setup.IsSerial ? GoodSerialTicks : GoodTicks;

    public static IEnumerable<(int Ticks, int Divider)> Of(Setup setup, long cycles, int mostTicks)
    {
        var good = GoodTicksFor(setup);
        return from ticks in GridOrder.TickCounts(cycles, good, mostTicks)
            let divider = cycles / ticks
            where divider <= LargestDivider && (ticks >= good / MostCoarsening || divider == 1)
            select (ticks, (int)divider);
    }
}
