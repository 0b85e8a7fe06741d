using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Sections;
using Linescan.Compiler.Units;
using Linescan.Programs;

namespace Linescan.Compiler.Reading;

/// <summary>Reads a rig's motor, lamp and trigger.</summary>
internal static class AccessoryReader
{
    private const int HighestGpio = 999;

    // Enough for the common STEP/DIR drivers.
    private const double UsualPulse = 2e-6;

    public static MotorPlan Motor(Section motor)
    {
        int? Gpio(string key) => motor[key].Optional?.Integer(0, HighestGpio);
        var plan = new MotorPlan(
            Gpio("step"),
            Gpio("direction"),
            Gpio("enable"),
            [.. motor["coils"].Items().Select(coil => coil.Integer(0, HighestGpio))],
            Gpio("home"),
            motor["reversed"].Optional?.Flag() ?? false,
            motor["stepsPerLine"].Integer(1, 256),
            motor["startRate"].Positive(Dimension.Frequency),
            motor["maxRate"].Positive(Dimension.Frequency),
            motor["acceleration"].Number(1, 1e7),
            motor["travel"].Integer(1, 100_000_000),
            motor["pulse"].Optional?.Positive(Dimension.Time) ?? UsualPulse
        );
        if (
            plan
            is not (
                { Step: not null, Direction: not null, Coils.Count: 0 }
                or { Step: null, Direction: null, Enable: null, Coils.Count: 4 }
            )
        )
        {
            motor["step"]
                .Report(Rules.Inconsistent, "A motor has either \"step\" and \"direction\", or four \"coils\".");
        }
        else if (plan.StartRate < 1 || plan.StartRate > plan.MaxRate || plan.PulseSeconds * plan.MaxRate > 0.25)
        {
            motor["startRate"]
                .Report(
                    Rules.Inconsistent,
                    "The start rate must lie between 1 Hz and the highest rate, whose period must hold four pulses."
                );
        }

        return plan;
    }

    public static LampPlan Lamp(Section lamp) =>
        new(
            lamp["gpio"].Integer(0, HighestGpio),
            lamp["activeLow"].Optional?.Flag() ?? false,
            lamp["warmUp"].Optional?.Positive(Dimension.Time) ?? 0
        );

    public static TriggerPlan Trigger(Section trigger) =>
        new(
            trigger["gpio"].Integer(0, HighestGpio),
            trigger["falling"].Optional?.Flag() ?? false,
            trigger["pulsesPerLine"].Optional?.Integer(1, 65536) ?? 1,
            trigger["maxRate"].Positive(Dimension.Frequency)
        );
}
