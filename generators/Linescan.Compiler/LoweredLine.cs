using Linescan.Compiler.Lowering;
using Linescan.Compiler.Patterns;

namespace Linescan.Compiler;

/// <summary>A stretch of each line in which the transfer clocks stand still, although they should not.</summary>
internal sealed record ClockRest(long Picoseconds, string Why);

/// <summary>A line in the form that its host runs.</summary>
internal sealed record LoweredLine(LinePlan Plan, List<MachineCode> Machines)
{
    public SpiLine? Spi { get; init; }

    public ClockRest? Rest { get; init; }
}
