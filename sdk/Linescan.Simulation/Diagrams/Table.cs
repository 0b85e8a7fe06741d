using Linescan.Compiler;
using Linescan.Compiler.Checks;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Units;
using static System.FormattableString;

namespace Linescan.Simulation.Diagrams;

/// <summary>The words of a table, for the SVG and the HTML alike.</summary>
internal sealed record Table(string Title, string[] Head, IReadOnlyList<string[]> Rows)
{
    public static Table Limits(CompiledRig compiled) =>
        new("Limits", ["Part", "Symbol", "Min", "Max", "Actual", "Margin", "Description"], [.. compiled.LimitRows().Select(row => row.Cells())]);

    public static Table Unconfirmed(Rig rig) =>
        new("Unconfirmed facts", ["Part", "Fact", "Source"], [.. FactsAreConfirmed.PartsOf(rig).SelectMany(part => part.Unconfirmed.Select(fact => new[] { part.Name, fact.Key, fact.Source }))]);

    public static Table Wiring(Rig rig) => new("Wiring", ["Pin", "Package pins", "Through", "Goes to", "Header pins"],
    [
        .. from role in Enum.GetValues<Role>()
           where rig.Wires.Any(wire => wire.Role == role)
           from pin in role == Role.Sensor ? rig.Sensor.Pins : rig.Converter.Pins
           let route = Route(rig, role, pin)
           where route is not null
           select (string[])[role.Prefix() + pin.Name, pin.Numbers.Count == 0 ? "unknown" : Numbers(pin.Numbers), .. route],
        .. rig.AccessoryGpios().Select(pin => new[] { pin.Name, "", "", "GPIO " + Numbers([pin.Gpio]), Numbers([rig.Host.Gpios.First(gpio => gpio.Number == pin.Gpio).HeaderPin]) }),
    ]);

    private static string[]? Route(Rig rig, Role role, Pin pin)
    {
        var links = rig.Links.Where(link => role == Role.Sensor ? link.Output == pin.Name : link.Converter == role && link.Input == pin.Name).ToList();
        var wire = rig.FindWire(role, pin.Name) ?? (role == Role.SecondConverter && pin.Kind == PinKind.Clock ? rig.FindWire(Role.Converter, pin.Name) : null);
        return wire switch
        {
            { Tied: { } high } => [Through(wire), high ? "tied high" : "tied low", ""],
            { IsLatched: true } => [Through(wire), $"shift register Q{(char)('A' + wire.Gpio - Wire.FirstLatched)}", ""],
            not null => [Through(wire), "GPIO " + Numbers(wire.Gpios) + (wire.Gpios.Count > 1 ? " (bit 0 first)" : ""), Numbers(wire.Gpios.Select(number => rig.Host.Gpios.First(gpio => gpio.Number == number).HeaderPin))],
            _ when links.Count > 0 => [
                rig.Analog == new AnalogStage(1, 0) ? "" : $"gain {Quantity.Number(rig.Analog.Gain)}, offset {Quantity.Volts(rig.Analog.Offset)}",
                string.Join(", ", links.Select(link => role == Role.Sensor ? link.Converter.Prefix() + link.Input : Role.Sensor.Prefix() + link.Output)),
                ""],
            _ when pin.Kind == PinKind.Supply => ["", Quantity.Volts(rig.SupplyOf(role == Role.Sensor ? role : Role.Converter, pin.Name)) + " supply", ""],
            _ when pin.Kind == PinKind.Ground => ["", "ground", ""],
            _ => null,
        };
    }

    private static string Through(Wire wire) => string.Join(", ", wire.Through
        .Select(stage => $"{stage.Buffer.Info.Name} at {Quantity.Volts(stage.Supply)}{(stage.Gates > 1 ? Invariant($" ({stage.Gates} gates)") : "")}{(stage.Buffer.Inverts ? " (inverts)" : "")}")
        .Concat(wire.SeriesResistance > 0 ? [Quantity.Show(wire.SeriesResistance, Dimension.Resistance)] : []));

    private static string Numbers(IEnumerable<int> numbers) => string.Join(", ", numbers.Select(number => Invariant($"{number}")));
}
