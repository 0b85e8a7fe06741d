using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Checks;

/// <summary>Each wire can charge its pin within the datasheet's rise and fall times.</summary>
internal static class EdgesAreFastEnough
{
    public static void Check(WiredPart part, DiagnosticBag diagnostics)
    {
        var breaches =
            from limit in part.Mode.Limits.OfType<TransitionLimit>()
            where limit.Rating.Max is not null
            from edge in limit.Edges
            where part.Timing(edge.Pin).Edge > Quantity.ToPicoseconds(limit.Rating.Max!.Value)
            group limit by edge.Pin;
        foreach (var limits in breaches)
        {
            var (wire, limit) = (part.Wire(limits.Key), limits.OrderBy(limit => limit.Rating.Max!.Soft).First());
            diagnostics.Add(
                limit.Rating.Max!.Soft ? Rules.SoftLimit : Rules.SlowEdge,
                wire.Place,
                $"{wire.Name}: an edge into {Quantity.Show(wire.Pin.Capacitance, Dimension.Capacitance)} takes up to {Quantity.Picoseconds(part.Timing(limits.Key).Edge)}, "
                + $"but {part.Mode.PartName} {limit.Symbol} allows {Quantity.Seconds(limit.Rating.Max.Value)}. Use a stronger buffer, more \"parallelGates\" or a smaller resistor.");
        }
    }
}
