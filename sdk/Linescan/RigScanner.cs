using Linescan.Compiler;
using Linescan.Hosting;

namespace Linescan;

/// <summary>A driver for a rig that is known only at run time.</summary>
internal sealed class RigScanner(CompiledRig compiled, ILineHost host, bool shouldDispose = true)
    : LineScanner<RigLine>(new RigDefinition(compiled.Rig), compiled.Program, compiled.Settings, host, shouldDispose)
{
    public Carriage<RigLine>? Carriage => Program.Motor is null ? null : MotorisedCarriage;

    public Lamp? Lamp => Program.Lamp is null ? null : SwitchedLamp;
}

internal sealed class RigLine : Line
{
    public ReadOnlySpan<ushort> this[Channel channel] => Corrected(channel);
}
