using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Targets;
using Linescan.Compiler.Timing;

namespace Linescan.Compiler.Checks;

/// <summary>No maximum holds across a pause between lines, and a host may have doubts of its own.</summary>
internal static class MaximaCanBeKept
{
    public static void Check(LoweredLine line, IEnumerable<LimitMargin> limits, DiagnosticBag diagnostics)
    {
        foreach (var limit in limits.Where(limit => limit is { Max: not null, Limit: not TransitionLimit }))
        {
            var inPause =
                limit.Place == LimitPlace.Pause
                    ? $"{limit.NameWithMaximum()} is not kept while the clocks wait for the next line."
                    : null;
            if ((line.DoubtAbout(limit) ?? inPause) is { } doubt)
            {
                diagnostics.Add(Rules.UnguardedMaximum, line.Setup.Rig.PlaceOf("host"), $"host: {doubt}");
            }
        }
    }
}
