using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Solving;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Checks;

/// <summary>No maximum holds across a pause between lines, and none at all where software toggles the pins.</summary>
internal static class MaximaCanBeKept
{
    public static void Check(Setup setup, IEnumerable<LimitMargin> limits, DiagnosticBag diagnostics)
    {
        var host = setup.Rig.Host.Info.Name;
        void Report(string message) => diagnostics.Add(Rules.UnguardedMaximum, setup.Rig.PlaceOf("host"), $"host: {message}");
        foreach (var limit in limits.Where(limit => limit is { Max: not null, Limit: not TransitionLimit }))
        {
            var most = Quantity.Picoseconds(limit.Max!.Value);
            var named = $"{limit.Part} {limit.Limit.Symbol} ({(limit.Description.Length == 0 ? "" : limit.Description + ", ")}at most {most})";
            if (limit is { Place: LimitPlace.Pause, Limit: PeriodLimit } && setup.IsSpi)
            {
                Report($"{host} stops {setup.Sensor.FreeClock} for {Quantity.Picoseconds(limit.Actual)} between two SPI transfers, but {limit.Name} asks for "
                    + $"{Quantity.Hertz(1e12 / limit.Max.Value)} at least. Only a PIO host keeps it running.");
            }
            else if (limit.Place == LimitPlace.Pause)
            {
                Report($"{named} is not kept while the clocks wait for the next line.");
            }
            else if (setup.Rig.Host.Kind == HostKind.BitBang)
            {
                Report($"{host} cannot guarantee {named}. A line that overruns it is marked as late.");
            }
        }
    }
}
