using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Solving;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Checks;

/// <summary>The solver may give up a soft limit, but never silently.</summary>
internal static class AdviceIsFollowed
{
    public static void Check(Rig rig, List<LimitMargin> limits, DiagnosticBag diagnostics)
    {
        foreach (var broken in limits.Where(limit => limit is { Margin: < 0, Limit: not TransitionLimit }))
        {
            var amount = broken.Margin < -LimitBinder.Never / 2 ? "between readouts" : $"by {Quantity.Picoseconds(-broken.Margin)}";
            diagnostics.Add(
                Rules.SoftLimit, rig.PlaceOf("pixelRate"), $"pixelRate: {broken.Part} {broken.Limit.Symbol} ({broken.Limit.Description}) is missed {amount}. It is advice, not a limit; another rate may meet it.");
        }
    }
}
