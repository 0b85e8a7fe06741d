namespace Linescan.Simulation.Parts;

/// <summary>What an edge makes a converter do.</summary>
[Flags]
internal enum ConverterDuty : byte
{
    None = 0,
    StartCycle = 1,
    SampleReference = 2,
    SampleSignal = 4,
    Launch = 8,
    WhileDisabled = 16,
}
