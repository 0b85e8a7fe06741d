using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Timing;

namespace Linescan.Compiler.Targets.Pio;

/// <summary>
/// How the GPIOs of the pixel period are driven. The converter's data clock is always the sampler's side-set.
/// </summary>
/// <param name="Main">Set by the sampler.</param>
/// <param name="Toggle">One GPIO that copies the lowest bit of the sampler's pixel counter.</param>
/// <param name="Follower">Set by a second machine, which the sampler starts once a pixel.</param>
internal sealed record PinPlan(uint Main, uint Toggle, uint Follower)
{
    /// <summary>The plans that the wiring allows, cheapest first.</summary>
    public static List<PinPlan> Candidates(PioTarget chip, Setup setup)
    {
        const int MostSplits = 2;
        var (sensor, converter) = Gpios(setup);
        var all = sensor | converter;
        var alternating = setup.SensorPins.Mask(
            setup.Sensor.Pixel.Moves().Where(move => move.Kind == MoveKind.Alternate)
        );
        List<PinPlan> plans =
            GpioWindow.Around(alternating).Count <= 1 ? [new(all & ~alternating, alternating, Follower: 0)] : [];

        // A follower that alternates spells out two pixels.
        int StepsOf(uint gpios) => setup.Sensor.Pixel.Count(step => (setup.SensorPins.Mask(step.Moves) & gpios) != 0);
        int InstructionsOf(PinPlan plan) => StepsOf(plan.Main) + (StepsOf(plan.Follower) * (alternating == 0 ? 1 : 2));
        uint KeptFrom(int first) => (sensor & ~alternating & new GpioWindow(first, GpioWindow.Widest).Mask) | converter;
        var splits = Enumerable
            .Range(0, chip.Gpios)
            .Select(KeptFrom)
            .Distinct()
            .Select(main => new PinPlan(main, Toggle: 0, all & ~main));
        plans.AddRange(
            splits
                .Where(plan => plan.Follower != 0 && plan.IsDrivable(setup))
                .OrderBy(InstructionsOf)
                .ThenBy(plan => StepsOf(plan.Follower))
                .Take(MostSplits)
        );
        plans.Add(new PinPlan(converter, Toggle: 0, sensor));

        // The sampler and the sequencer are always there.
        var hasThirdMachine = chip.Machines > 2;
        return [.. plans.Where(plan => plan.IsDrivable(setup) && (plan.Follower == 0 || hasThirdMachine)).Distinct()];
    }

    public static Failure WhyNone(Setup setup)
    {
        var (sensor, converter) = Gpios(setup);
        string Pins(WiredPart part, uint gpios) =>
            Names.List(
                part.ClockWires.Where(wire => (part.Mask(wire.Pin.Name) & gpios) != 0)
                    .Select(wire => $"{wire.Name} ({wire.Gpio})")
            );
        var groups = new[] { Pins(setup.SensorPins, sensor), Pins(setup.ConverterPins, converter) }.Where(group =>
            group.Length > 0
        );
        return new Failure(Rules.GpiosApart, "the wiring", () =>
            $"one instruction writes at most {GpioWindow.Widest} neighbouring GPIOs, "
            + "with none among them that something else moves. Put these next to each other: "
            + $"{string.Join("; and these: ", groups)}."
        );
    }

    private static (uint Sensor, uint Converter) Gpios(Setup setup)
    {
        var sensor = setup.SensorPixelGpios;
        return (sensor & ~setup.FreeClock, setup.PixelGpios & ~sensor & ~setup.DataClock);
    }

    private bool IsDrivable(Setup setup)
    {
        var pulsed = setup.Shutter is { Style: ShutterStyle.Pulse } shutter
            ? setup.SensorPins.Mask(shutter.Drains[0].Level.Pin)
            : 0;
        var elsewhere = setup.AlwaysMoving | pulsed | Toggle;
        var (main, follower) = (GpioWindow.Around(Main), GpioWindow.Around(Follower));
        return main.Fits
            && follower.Fits
            && (main.Mask & (elsewhere | Follower)) == 0
            && (follower.Mask & (elsewhere | Main | setup.DataClock)) == 0;
    }
}
