using Linescan.Compiler.Definitions;

namespace Linescan.Simulation.Parts;

/// <summary>How fast cells fill in the dark.</summary>
internal sealed class DarkCurrent(Figures figures)
{
    private readonly double _mean = figures["darkSignal"].Typical;
    private readonly double _spread = figures["dsnu"].Typical;
    private readonly double _seconds = figures["darkExposure"].Typical;

    public bool IsStated => _mean > 0 && _seconds > 0;

    /// <summary>
    /// The rate of a cell, by its rank from 0 to 1. This power of an even spread has the datasheet's mean, and its
    /// largest value lies DSNU above that.
    /// </summary>
    public float VoltsPerSecond(double rank) =>
        IsStated ? (float)((_mean + _spread) * Math.Pow(rank, _spread / _mean) / _seconds) : 0;
}
