using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;

namespace Linescan.Compiler.Checks;

/// <summary>On an SPI host the converter is on the bus and every other clock comes from the shift register. No other host has that register.</summary>
internal static class WiresSuitTheHost
{
    public static void Check(Rig rig, SensorMode sensor, ConverterMode converter, DiagnosticBag diagnostics)
    {
        void Report(Wire wire, string why) => diagnostics.Add(Rules.WrongForHost, wire.Place, $"{wire.Name}: {why}");
        var host = rig.Host.Info.Name;
        if (rig.Host.Spi is not { } spi)
        {
            rig.Wires.Where(wire => wire.IsLatched).ForEach(wire => Report(wire, $"{host} has no shift register. Write \"gpio\" in place of \"output\"."));
            return;
        }

        if (converter is not { Data: { Frame.ClockIdlesHigh: true, Launch.Slope: Slope.Fall }, Control: null, Cycles: [[_, { Moves: [{ Kind: MoveKind.Burst }] }, _]] })
        {
            diagnostics.Add(
                Rules.ConverterMismatch,
                rig.PlaceOf("converter"),
                $"converter: the clock of {host} never pauses, so it needs a serial converter whose select edge starts a frame of falling clock edges. {converter.PartName} is not one.");
            return;
        }

        if (sensor.Passes.Count > 0 || sensor.Transfer.Moves().Any(move => move.Kind == MoveKind.Switch && rig.FindWire(Role.Sensor, move.Pin)!.Tied is null))
        {
            diagnostics.Add(Rules.WrongForHost, rig.PlaceOf("host"), $"host: {host} makes lines of one pass, and cannot switch a mode pin by rule. Tie such pins, or use another host.");
        }

        foreach (var wire in rig.Wires.Where(wire => wire.Tied is null))
        {
            var busPin = wire.Role == Role.Sensor ? null : wire.Pin.Kind == PinKind.Data ? spi.DataIn : wire.Pin.Name == converter.Data.Launch.Pin ? spi.Clock : (int?)null;
            if (busPin is { } gpio ? wire.IsLatched || wire.Gpio != gpio || wire.Inverts : !wire.IsLatched || wire.Through.Count == 0)
            {
                Report(wire, busPin is null
                    ? $"on {host} it comes from the shift register. Write its \"output\", and name the register first in \"through\"."
                    : $"on {host} it is part of the SPI bus. Wire it to GPIO {busPin}, with no inverter.");
            }
        }
    }
}
