using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;

namespace Linescan.Compiler.Checks;

/// <summary>A tied pin is one that the mode leaves at that level.</summary>
internal static class TiesSuitTheMode
{
    public static void Check(Setup setup, DiagnosticBag diagnostics)
    {
        var (sensor, converter) = (setup.Sensor, setup.Converter);
        Check(
            setup.SensorPins,
            sensor.AllTransferSteps.Concat(sensor.Pixel),
            setup.Rest.Select(rest => new Level(rest.Key, rest.Value)),
            diagnostics
        );
        Check(
            setup.ConverterPins,
            converter.Cycles.SelectMany(steps => steps),
            converter.Control is { } port ? [.. converter.Hold, port.Select.Opposite] : converter.Hold,
            diagnostics
        );
    }

    private static void Check(
        WiredPart part,
        IEnumerable<Step> steps,
        IEnumerable<Level> rest,
        DiagnosticBag diagnostics
    )
    {
        foreach (var wire in part.ClockWires.Where(wire => wire.Tied is not null))
        {
            var tied = new Level(wire.Pin.Name, wire.Tied == true);
            var need =
                steps.Moves().Any(move => move.Pin == tied.Pin && move.Kind != MoveKind.Switch)
                    ? "clocks it. Give it a GPIO"
                : rest.Contains(tied.Opposite) ? $"needs {tied.Opposite}. Tie it the other way, or give it a GPIO"
                : null;
            if (need is not null)
            {
                diagnostics.Add(
                    Rules.TiedWrongly,
                    wire.Place,
                    $"{wire.Name}: it is tied {(tied.High ? "high" : "low")}, but {part.Mode.PartName} in mode {part.Mode.Name} {need}."
                );
            }
        }
    }
}
