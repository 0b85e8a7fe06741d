using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Targets;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Checks;

/// <summary>A register's clocks pause only for the transfer.</summary>
internal static class ClocksKeepRunning
{
    public static void Check(LoweredLine line, DiagnosticBag diagnostics)
    {
        if (line.Rest is not { } rest)
        {
            return;
        }

        var rig = line.Setup.Rig;
        var (key, when) = rig.Trigger is null
            ? (
                "exposure",
                $"for {Quantity.Picoseconds(rest.Picoseconds)} of each line of {Quantity.Picoseconds(line.Plan.LinePicoseconds)}"
            )
            : ("trigger", "until the trigger comes");
        var effect = rest.IsSweptAfter
            ? "The register is swept before each transfer, but makers ask for clocks that never stop."
            : "Dark charge gathers in the register meanwhile.";
        diagnostics.Add(
            Rules.ClocksRest,
            rig.PlaceOf(key),
            $"{key}: the transfer clocks stand still {when}, since {rest.Why}. {effect} A slower rate shortens the rest."
        );
    }
}
