using Linescan.Compiler.Planning;
using Linescan.Compiler.Timing;

namespace Linescan.Compiler.Targets;

/// <summary>How good a design is, worst first.</summary>
internal enum Quality
{
    /// <summary>It breaks a soft limit.</summary>
    Warned,

    /// <summary>It leaves no room to keep the clocks running through the exposure.</summary>
    Resting,

    /// <summary>It leaves no room for some use of the shutter, or for the best sweep.</summary>
    Tight,

    Full,
}

/// <summary>A pixel period and a transfer that meet all limits and fit the host together.</summary>
internal abstract record Design(PixelSchedule Pixel, LinePlanner Planner)
{
    public Quality Quality { get; init; } = Quality.Full;

    /// <summary>The pixel period in host cycles.</summary>
    public long Cycles => (long)Pixel.Grid.Ticks * Pixel.Grid.Divider;

    public double RateHz => Pixel.Setup.Rig.Host.ClockHz / Cycles;

    /// <summary>Puts one of the planner's lines into the form that the host runs.</summary>
    public abstract Outcome<LoweredLine> Lower(LinePlan plan);
}
