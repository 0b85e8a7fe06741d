using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Checks;

/// <summary>
/// Each wire charges its pin within the datasheet's rise and fall times. Where a missing capacitance decides that, it
/// says so.
/// </summary>
internal static class EdgesAreFastEnough
{
    // Into a usual pin, a smaller resistor adds less than one of a fast host's ticks.
    private const double LargestHarmlessResistor = 220;

    private const string Cure = "Use a stronger buffer, more \"parallelGates\" or a smaller resistor.";

    public static void Check(WiredPart part, Host host, DiagnosticBag diagnostics)
    {
        foreach (var wire in part.ClockWires.Where(wire => wire.Tied is null))
        {
            var limits = part
                .Mode.Limits.OfType<TransitionLimit>()
                .Where(limit => limit.NamedPins.Contains(wire.Pin.Name))
                .ToList();
            var finding = TooSlow(part.Mode.PartName, wire, host, limits)
                ?? TooFast(part.Mode.PartName, wire, host, limits)
                ?? UnknownDelay(part.Mode.PartName, wire);
            if (finding is var (rule, message))
            {
                diagnostics.Add(rule, wire.Place, $"{wire.Name}: {message}");
            }
        }
    }

    private static (Rule, string)? TooSlow(string part, Wire wire, Host host, List<TransitionLimit> limits)
    {
        long Slowest(double farads) => PinTiming.EdgeInto(farads, wire, host, rating => rating.Most);
        var broken = limits
            .Where(limit =>
                limit.Rating.Max is { } max && Slowest(wire.Pin.LikelyCapacitance) > Quantity.ToPicoseconds(max.Value)
            )
            .OrderBy(limit => limit.Rating.Max!.Soft)
            .FirstOrDefault();
        if (broken?.Rating.Max is not { } most)
        {
            return null;
        }

        string Breach(double farads) =>
            $"{Quantity.Show(farads, Dimension.Capacitance)} takes up to "
            + $"{Quantity.Picoseconds(Slowest(farads))}, but {part} {broken.Symbol} allows "
            + $"{Quantity.Seconds(most.Value)}.";
        var rule = most.Soft ? Rules.SoftLimit : Rules.SlowEdge;
        return wire.Pin.Capacitance > 0 ? (rule, $"an edge into {Breach(wire.Pin.Capacitance)} {Cure}")
            : Slowest(Pin.LeastCapacitance) > Quantity.ToPicoseconds(most.Value)
                ? (
                    rule,
                    $"{part} states no capacitance for it. Even an edge into {Breach(Pin.LeastCapacitance)} {Cure}"
                )
            : (
                Rules.Unchecked,
                $"{part} states no capacitance for it. An edge into a usual {Breach(Pin.UsualCapacitance)} {HowToState(part, wire)}"
            );
    }

    private static (Rule, string)? TooFast(string part, Wire wire, Host host, List<TransitionLimit> limits)
    {
        var load = wire.Pin.Capacitance > 0 ? wire.Pin.Capacitance : Pin.LeastCapacitance;
        var fastest = PinTiming.EdgeInto(load, wire, host, rating => rating.Least);
        return
            limits.Find(limit => limit.Rating.Min is { } min && fastest < Quantity.ToPicoseconds(min.Value))
                is { } broken
            ? (
                Rules.Unchecked,
                $"{part} {broken.Symbol} asks for edges of {Quantity.Seconds(broken.Rating.Min!.Value)} or "
                    + "more, but this wire's may be as short as "
                    + $"{Quantity.Picoseconds(fastest)}. A \"resistor\" slows them."
            )
            : null;
    }

    private static (Rule, string)? UnknownDelay(string part, Wire wire) =>
        wire.Pin.Capacitance == 0 && wire.SeriesResistance > LargestHarmlessResistor
            ? (
                Rules.Unchecked,
                $"{part} states no capacitance for it, so the timing leaves out the delay of its "
                    + $"{Quantity.Show(wire.SeriesResistance, Dimension.Resistance)}. {HowToState(part, wire)}"
            )
            : null;

    private static string HowToState(string part, Wire wire) =>
        $"State the \"capacitance\" of {wire.Pin.Name} in a file that extends {part}.";
}
