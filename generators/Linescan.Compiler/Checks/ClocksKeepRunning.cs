using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Solving;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Checks;

/// <summary>A register's clocks pause only for the transfer, and a pulsed shutter keeps one period.</summary>
internal static class ClocksKeepRunning
{
    public static void Check(LoweredLine line, IEnumerable<LimitMargin> limits, DiagnosticBag diagnostics)
    {
        var (plan, setup) = (line.Plan, line.Plan.Setup);
        void Report(string key, string message) => diagnostics.Add(Rules.ClocksRest, setup.Rig.PlaceOf(key), $"{key}: {message}");
        if (line.Rest is { } rest)
        {
            var (key, when) = setup.Rig.Trigger is null
                ? ("exposure", $"for {Quantity.Picoseconds(rest.Picoseconds)} of each line of {Quantity.Picoseconds(plan.LineTicks * plan.Transfer.Tick)}")
                : ("trigger", "until the trigger comes");
            var isSwept = line.Spi?.SweptTicks > plan.Readout.Frame.Pixels * (long)plan.Transfer.Problem.Pixel.Grid.Ticks;
            var effect = isSwept ? "The register is swept before each transfer, but makers ask for clocks that never stop." : "Dark charge gathers in the register meanwhile.";
            Report(key, $"the transfer clocks stand still {when}, since {rest.Why}. {effect} A slower rate shortens the rest.");
        }

        var hasLeastRate = limits.Any(limit => limit is { Place: LimitPlace.Pause, Limit: PeriodLimit });
        if (line.Spi is { } spi && setup.Sensor.FreeClock is { } clock && !hasLeastRate)
        {
            Report("host", $"{clock} should never stop, but {setup.Rig.Host.Info.Name} stops it for {Quantity.Picoseconds(spi.Pause)} between two SPI transfers.");
        }

        if (!setup.IsPio && setup.Shutter is { Style: ShutterStyle.Pulse } shutter && plan.Exposures[0] is > 0 and var exposure && !PulsesEvenly(line, exposure))
        {
            Report("exposure", $"{shutter.Drains[0].Level.Pin} should pulse once every exposure, but on {setup.Rig.Host.Info.Name} it pauses once a line. "
                + "Pulses before each exposure clear what gathered meanwhile.");
        }
    }

    private static bool PulsesEvenly(LoweredLine line, long exposure) =>
        (1 + line.Plan.Pulses.Sum(train => train.Count)) * exposure == line.Plan.LineTicks * line.Plan.Transfer.Tick;
}
