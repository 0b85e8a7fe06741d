using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;

namespace Linescan.Compiler.Checks;

/// <summary>Says once for each rig which facts no datasheet confirms.</summary>
internal static class FactsAreConfirmed
{
    private const int MostNamed = 8;

    public static IEnumerable<PartInfo> PartsOf(Rig rig) =>
        new[] { rig.Sensor.Info, rig.Converter.Info }
            .Concat(rig.Wires.SelectMany(wire => wire.Through).Select(stage => stage.Buffer.Info))
            .Append(rig.Host.Info)
            .GroupBy(part => part.Name)
            .Select(group => group.First());

    public static void Check(Rig rig, DiagnosticBag diagnostics)
    {
        var doubts = PartsOf(rig)
            .Where(part => part.Unconfirmed.Count > 0)
            .Select(part => $"{part.Name} ({Summary(part)})")
            .ToList();
        if (doubts.Count > 0)
        {
            diagnostics.Add(
                Rules.Unconfirmed,
                rig.PlaceOf("sensor"),
                "sensor: some facts are inferred or assumed, not read in a datasheet: "
                    + $"{string.Join("; ", doubts)}. `linescan describe PART` lists each with its reason."
            );
        }
    }

    private static string Summary(PartInfo part)
    {
        var sections = part.Unconfirmed.Select(fact => fact.Key.Split('.')[0]).Distinct().ToList();
        return string.Join(", ", sections.Take(MostNamed)) + (sections.Count > MostNamed ? " and more" : "");
    }
}
