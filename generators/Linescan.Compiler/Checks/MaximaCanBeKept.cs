using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Solving;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Checks;

/// <summary>Software that toggles pins can be held up at any moment, so it can promise no maximum.</summary>
internal static class MaximaCanBeKept
{
    public static void Check(Rig rig, IEnumerable<LimitMargin> limits, DiagnosticBag diagnostics)
    {
        foreach (var limit in limits.Where(limit => rig.Host.Kind == HostKind.BitBang && limit is { Max: not null, Limit: not TransitionLimit }))
        {
            diagnostics.Add(
                Rules.UnguardedMaximum,
                rig.PlaceOf("host"),
                $"host: {rig.Host.Info.Name} cannot guarantee {limit.Part} {limit.Limit.Symbol} ({limit.Description}, at most {Quantity.Picoseconds(limit.Max!.Value)}). A line that overruns it is marked as late.");
        }
    }
}
