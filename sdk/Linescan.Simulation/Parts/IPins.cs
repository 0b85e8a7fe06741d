namespace Linescan.Simulation.Parts;

/// <summary>Whatever is wired to a host's pins. Bit n is GPIO n, and calls come in the order of their times.</summary>
internal interface IPins
{
    void Drive(long picoseconds, uint levels);

    uint Sense(long picoseconds);
}
