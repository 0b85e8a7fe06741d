using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;

namespace Linescan.Compiler.Solving;

/// <summary>How the GPIOs of the pixel period are driven. The converter's data clock is always the sampler's side-set.</summary>
/// <param name="Main">Set by the sampler.</param>
/// <param name="Toggle">One GPIO that copies the lowest bit of the sampler's pixel counter.</param>
/// <param name="Follower">Set by a second machine, which the sampler starts once a pixel.</param>
internal sealed record PinPlan(uint Main, uint Toggle, uint Follower)
{
    /// <summary>The plans that the wiring allows, cheapest first.</summary>
    public static List<PinPlan> Candidates(Setup setup)
    {
        var (sensor, converter) = Gpios(setup);
        var alternating = setup.SensorPins.Mask(setup.Sensor.Pixel.Moves().Where(move => move.Kind == MoveKind.Alternate));
        var all = sensor | converter;
        var kept = Enumerable.Range(0, 28).Select(first => (sensor & ~alternating & new GpioWindow(first, GpioWindow.Widest).Mask) | converter).Distinct();
        int StepsOf(uint gpios) => setup.Sensor.Pixel.Count(step => (setup.SensorPins.Mask(step.Moves) & gpios) != 0);
        List<PinPlan> plans = GpioWindow.Around(alternating).Count <= 1 ? [new(all & ~alternating, alternating, 0)] : [];
        plans.AddRange(kept.Select(main => new PinPlan(main, 0, all & ~main)).Where(plan => plan.Follower != 0 && plan.IsDrivable(setup))
            .OrderBy(plan => StepsOf(plan.Main) + (StepsOf(plan.Follower) * (alternating == 0 ? 1 : 2))).ThenBy(plan => StepsOf(plan.Follower)).Take(2));
        plans.Add(new PinPlan(converter, 0, sensor));
        return [.. plans.Where(plan => plan.IsDrivable(setup) && (plan.Follower == 0 || setup.Rig.Host.Machines > 2)).Distinct()];
    }

    public static Failure WhyNone(Setup setup)
    {
        var (sensor, converter) = Gpios(setup);
        string Pins(WiredPart part, uint gpios) => Names.List(part.ClockWires.Where(wire => (part.Mask(wire.Pin.Name) & gpios) != 0).Select(wire => $"{wire.Name} ({wire.Gpio})"));
        var groups = new[] { Pins(setup.SensorPins, sensor), Pins(setup.ConverterPins, converter) }.Where(group => group.Length > 0);
        return new Failure(Rules.GpiosApart, "the wiring", () =>
            $"one instruction writes at most {GpioWindow.Widest} neighbouring GPIOs, with none among them that something else moves. Put these next to each other: {string.Join("; and these: ", groups)}.");
    }

    private static (uint Sensor, uint Converter) Gpios(Setup setup)
    {
        var sensor = setup.SensorPins.Mask(setup.Sensor.Pixel.Moves());
        return (sensor & ~setup.FreeClock, setup.PixelGpios & ~sensor & ~setup.DataClock);
    }

    private bool IsDrivable(Setup setup)
    {
        var pulsed = setup.Shutter is { Style: ShutterStyle.Pulse } shutter ? setup.SensorPins.Mask(shutter.Drains[0].Level.Pin) : 0;
        var elsewhere = setup.AlwaysMoving | pulsed | Toggle;
        var (main, follower) = (GpioWindow.Around(Main), GpioWindow.Around(Follower));
        return main.Fits && follower.Fits && (main.Mask & (elsewhere | Follower)) == 0 && (follower.Mask & (elsewhere | Main | setup.DataClock)) == 0;
    }
}
