namespace Linescan.Simulation.Parts;

/// <summary>What an edge makes a sensor's outputs do.</summary>
[Flags]
internal enum SensorDuty : byte
{
    None = 0,

    /// <summary>A pixel period ends, whether or not any charge comes.</summary>
    CountPixel = 1,
    Shift = 2,
    Reset = 4,
    Track = 8,
    WhileResetting = 16,
    WhileTracking = 32,
}
