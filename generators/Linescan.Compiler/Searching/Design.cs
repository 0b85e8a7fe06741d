using Linescan.Compiler.Lowering;
using Linescan.Compiler.Solving;

namespace Linescan.Compiler.Searching;

/// <summary>A pixel period and a transfer that meet all limits and fit the host together.</summary>
internal sealed record Design(PixelSchedule Pixel, LinePlanner Planner)
{
    /// <summary>The pixel period in host cycles.</summary>
    public long Cycles => (long)Pixel.Grid.Ticks * Pixel.Grid.Divider;

    public double RateHz => Pixel.Problem.Setup.Rig.Host.ClockHz / Cycles;
}
