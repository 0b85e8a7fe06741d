using Linescan.Simulation.Parts;

namespace Linescan.Tests.RaspberryPi.Gpio;

/// <summary>A header with nothing on it.</summary>
internal sealed class Unwired : IPins
{
    public void Drive(long picoseconds, uint levels)
    {
        // Nothing is connected.
    }

    public uint Sense(long picoseconds) => 0;
}
