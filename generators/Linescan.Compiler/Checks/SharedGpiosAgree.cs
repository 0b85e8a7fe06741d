using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;

namespace Linescan.Compiler.Checks;

/// <summary>Pins on one GPIO want one waveform from it.</summary>
internal static class SharedGpiosAgree
{
    public static void Check(Setup setup, DiagnosticBag diagnostics)
    {
        foreach (
            var users in setup
                .SensorPins.ClockWires.Concat(setup.ConverterPins.ClockWires)
                .Where(wire => wire.Tied is null)
                .GroupBy(wire => wire.Gpio)
        )
        {
            foreach (var wire in users.Skip(1))
            {
                var clash = users
                    .TakeWhile(earlier => earlier != wire)
                    .Select(earlier => (Other: earlier, Why: Objection(setup, earlier, wire)))
                    .FirstOrDefault(pair => pair.Why is not null);
                if (clash.Why is not null)
                {
                    diagnostics.Add(
                        Rules.GpioConflict,
                        wire.Place,
                        $"{wire.Name}: it shares GPIO {users.Key} with {clash.Other.Name}, but {clash.Why}."
                    );
                }
            }
        }
    }

    private static string? Objection(Setup setup, Wire first, Wire second)
    {
        const string Separate = "Give each a GPIO of its own";
        if (IsIgnoredWhileScanning(setup, first) || IsIgnoredWhileScanning(setup, second))
        {
            var other = IsIgnoredWhileScanning(setup, first) ? second : first;
            return
                other.Role == Role.Converter && setup.Converter.Cycles.Any(steps => steps.CyclesOf(other.Pin.Name) > 0)
                ? null
                : "writing the converter's registers would disturb that. "
                    + $"The port's clock and data may share only with the converter's own clocks. {Separate}";
        }

        var (left, right) = (Waveform(setup, first), Waveform(setup, second));
        if (left is null || right is null)
        {
            return first.Role != second.Role && CanLockTogether(setup, first.Pin.Name, second.Pin.Name)
                ? null
                : $"they need different waveforms. {Separate}";
        }

        var mode = $"in mode {setup.Sensor.Name}";
        var count = Math.Max(left.Count, right.Count);
        var agreement = Enumerable
            .Range(0, count)
            .Select(i => left[Math.Min(i, left.Count - 1)] == right[Math.Min(i, right.Count - 1)])
            .Distinct()
            .ToList();
        return agreement is [true] ? null
            : agreement is [false]
                ? $"{mode} they must be opposite. Put one through an inverting buffer, and the other through a plain one"
            : $"{mode} they need different waveforms. {Separate}";
    }

    private static bool IsIgnoredWhileScanning(Setup setup, Wire wire) =>
        wire.Role == Role.Converter
        && setup.Converter.Control is { } port
        && (wire.Pin.Name == port.Clock || wire.Pin.Name == port.Data);

    // The solver makes the edges of such a pair coincide.
    private static bool CanLockTogether(Setup setup, string sensorPin, string converterPin) =>
        setup.Sensor.FreeClock is null
        && setup.Sensor.Pixel.CyclesOf(sensorPin) == 1
        && converterPin != setup.Converter.Data.Launch.Pin
        && setup.Converter.Cycles.Any(steps => steps.CyclesOf(converterPin) == 1);

    /// <summary>
    /// The GPIO's level at rest and after each step; null for a converter's clock, whose steps the solver has yet to
    /// place.
    /// </summary>
    private static List<bool>? Waveform(Setup setup, Wire wire)
    {
        var (pin, sensor) = (wire.Pin.Name, setup.Sensor);
        if (wire.Role != Role.Sensor)
        {
            return setup.Converter.Hold.Any(level => level.Pin == pin)
                ? [setup.Converter.Hold.First(level => level.Pin == pin).High != wire.Inverts]
                : null;
        }

        var shutter = new Step([.. (setup.Shutter?.Drains ?? []).Select(drain => drain.Level.Move)]);
        var steps = sensor
            .AllTransferSteps.Concat(sensor.Pixel)
            .Select(step => (step, 0))
            .Concat(sensor.Pixel.Append(shutter).Select(step => (step, 1)));
        List<bool> levels = [setup.Rest[pin] != wire.Inverts];
        foreach (var (step, pixel) in steps)
        {
            var moves = step.Moves.Where(move => move.Pin == pin && move.Kind != MoveKind.Switch).ToList();
            levels.Add(moves is [var move] ? move.RisesIn(pixel) != wire.Inverts : levels[levels.Count - 1]);
        }

        return levels;
    }
}
