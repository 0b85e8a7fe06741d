using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Lowering;
using Linescan.Compiler.Searching;
using Linescan.Programs;

namespace Linescan.Compiler;

/// <summary>A rig's program for one set of settings, with all that was learnt on the way.</summary>
internal sealed record CompiledRig(Setup Setup, RigSettings Settings, RateSearch Rates, Design Design, LinePlan Line, IReadOnlyList<MachineCode> Machines, LineProgram Program, IReadOnlyList<LimitMargin> Limits)
{
    public Rig Rig => Setup.Rig;

    public string Title => $"{Rig.Name}: {Setup.Sensor.PartName} in mode {Setup.Sensor.Name} at {Units.Quantity.Hertz(Program.PixelRateHz)}";

    public string Listing() => Lowering.Listing.Write(Title, Program.Pio, Machines);
}
