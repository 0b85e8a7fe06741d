using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;

namespace Linescan.Compiler.Checks;

/// <summary>Each GPIO exists and is free, and one that a converter drives is used for nothing else.</summary>
internal static class GpiosAreUsable
{
    public static void Check(Rig rig, DiagnosticBag diagnostics)
    {
        var wires = rig.Wires.Where(wire => !wire.IsLatched).ToList();
        var header = rig.Host.Gpios.ToDictionary(gpio => gpio.Number);
        var free = header
            .Values.Where(gpio => gpio.Reserved is null && !wires.Exists(wire => wire.Gpios.Contains(gpio.Number)))
            .Select(gpio => gpio.Number)
            .ToList();
        var advice =
            free.Count == 0
                ? "No GPIO is left: tie a pin off, or let two share one."
                : $"These are free: {string.Join(", ", free)}.";
        foreach (
            var users in wires
                .SelectMany(wire => wire.Gpios, (wire, gpio) => (wire, gpio))
                .GroupBy(use => use.gpio, use => use.wire)
        )
        {
            var wire = users.Last();
            if (!header.TryGetValue(users.Key, out var gpio) || gpio.Reserved is not null)
            {
                var why = gpio is null
                    ? $"{rig.Host.Info.Name} has no GPIO {users.Key}"
                    : $"GPIO {users.Key} is reserved for {gpio.Reserved}";
                diagnostics.Add(Rules.ReservedGpio, wire.Place, $"{wire.Name}: {why}. {advice}");
            }
            else if (users.Count() > 1 && users.FirstOrDefault(user => user.Pin.Kind == PinKind.Data) is { } driver)
            {
                diagnostics.Add(
                    Rules.GpioConflict,
                    wire.Place,
                    $"{wire.Name}: GPIO {users.Key} is driven twice, "
                        + $"by {driver.Name} and for {users.First(user => user != driver).Name}. {advice}"
                );
            }
        }

        var busy = header
            .Values.Where(gpio => gpio.Duty is not null && wires.Exists(wire => wire.Gpios.Contains(gpio.Number)))
            .GroupBy(gpio => gpio.Duty)
            .ToList();
        if (busy.Count > 0)
        {
            var duties = busy.Select(duty =>
                $"{duty.Key} (GPIO {string.Join(", ", duty.Select(gpio => gpio.Number))})"
            );
            diagnostics.Add(
                Rules.GpioHasDuty,
                rig.PlaceOf("wiring"),
                $"wiring: keep {Names.List(duties)} turned off, since this rig uses those pins."
            );
        }
    }
}
