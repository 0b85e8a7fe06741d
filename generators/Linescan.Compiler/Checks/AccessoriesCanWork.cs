using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Planning;
using Linescan.Compiler.Units;
using Linescan.Programs;

namespace Linescan.Compiler.Checks;

/// <summary>The motor, lamp and trigger have GPIOs of their own, and can keep up with the lines.</summary>
internal static class AccessoriesCanWork
{
    // The trigger's machine looks at its pin every 100 ns.
    private const double FastestTrigger = 1e6;

    public static void CheckWiring(Rig rig, DiagnosticBag diagnostics)
    {
        var owners = rig
            .Wires.Where(wire => !wire.IsLatched)
            .SelectMany(wire => wire.Gpios, (wire, gpio) => (Gpio: gpio, wire.Name))
            .ToList();
        owners.AddRange(rig.Host.Engine.BusGpios(rig.Host));
        foreach (var (key, name, gpio) in rig.AccessoryGpios())
        {
            var header = rig.Host.Gpios.FirstOrDefault(candidate => candidate.Number == gpio);
            if (header is not { Reserved: null })
            {
                diagnostics.Add(
                    Rules.ReservedGpio,
                    rig.PlaceOf(key),
                    $"{name}: GPIO {gpio} is {(header is null ? $"not on {rig.Host.Info.Name}" : $"reserved for {header.Reserved}")}."
                );
            }
            else if (owners.Find(owner => owner.Gpio == gpio).Name is { } other)
            {
                diagnostics.Add(
                    Rules.GpioConflict,
                    rig.PlaceOf(key),
                    $"{name}: GPIO {gpio} is used for {other} already. Give it one of its own."
                );
            }

            owners.Add((gpio, name));
        }

        if (rig.Trigger is not null && (!rig.Host.Engine.TakesTrigger || rig.Motor is not null))
        {
            diagnostics.Add(
                Rules.WrongForHost,
                rig.PlaceOf("trigger"),
                "trigger: lines can wait for a trigger only on a PIO host, and not in a rig whose motor sets their pace."
            );
        }
    }

    public static void CheckPace(Rig rig, LineProgram program, DiagnosticBag diagnostics)
    {
        void Report(string key, string message) => diagnostics.Add(Rules.Pace, rig.PlaceOf(key), $"{key}: {message}");
        var line = program.LinePeriodSeconds;
        if (
            program.Trigger is { } trigger
            && (trigger.MaxRate > FastestTrigger || trigger.PulsesPerLine / trigger.MaxRate < line)
        )
        {
            Report(
                "trigger",
                $"at {Quantity.Hertz(trigger.MaxRate)} lines would be missed, since each takes {Quantity.Seconds(line)}. "
                    + "The highest rate that works is "
                    + $"{Quantity.Hertz(Quantity.RoundedDown(Math.Min(FastestTrigger, trigger.PulsesPerLine / line)))}."
            );
        }

        if (program.Motor is not { } motor)
        {
            return;
        }

        if (motor.Travel <= 2 * StepProfile.Margin(motor, program.Frame.WarmUpLines))
        {
            Report(
                "motor",
                $"a travel of {motor.Travel} steps leaves nothing to scan, "
                    + $"since starting and stopping take up to {StepProfile.Margin(motor, program.Frame.WarmUpLines)} "
                    + "each."
            );
        }

        var fastest = StepProfile.TopRate(motor);
        if (motor.Timing is not null && motor.StepsPerLine / line > fastest * (1 + 1e-9))
        {
            // An exposure may be rounded down by half a tick for each step.
            var enough = motor.StepsPerLine * ((1 / fastest) + (motor.Timing.TickSeconds / 2));
            Report(
                "motor",
                $"lines of {Quantity.Seconds(line)} need {Quantity.Number(motor.StepsPerLine / line)} steps a "
                    + $"second, but the motor reaches {Quantity.Number(fastest)}. "
                    + $"Set an exposure of {Quantity.Seconds(Quantity.RoundedUp(enough))} or more."
            );
        }
        else if (motor.Timing is { } timing && (timing.LineTicks % motor.StepsPerLine != 0 || timing.CountBits < 10))
        {
            Report(
                "motor",
                $"a line of {Quantity.Seconds(line)} cannot be cut into {motor.StepsPerLine} even steps. "
                    + "Use an exposure that fills a shorter line, or one step for each line."
            );
        }
    }
}
