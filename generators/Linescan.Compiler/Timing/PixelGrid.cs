namespace Linescan.Compiler.Timing;

/// <summary>The ticks into which a pixel period is cut.</summary>
/// <param name="Ticks">Ticks in a pixel.</param>
/// <param name="Divider">Host cycles in a tick.</param>
/// <param name="Cycle">One host cycle in picoseconds.</param>
/// <param name="Lead">The ticks from the start of a readout to its first pixel's tick 0.</param>
/// <param name="Rest">The fewest ticks from a readout's last pixel to the next transfer.</param>
internal sealed record PixelGrid(int Ticks, int Divider, long Cycle, int Lead, int Rest)
{
    /// <summary>One tick in picoseconds.</summary>
    public long Tick => Divider * Cycle;

    /// <summary>One pixel in picoseconds.</summary>
    public long Period => Ticks * Tick;
}
