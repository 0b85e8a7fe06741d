using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Planning;
using Linescan.Compiler.Timing;

namespace Linescan.Compiler.Targets.Played;

/// <summary>A line that a host plays back as a pattern of levels.</summary>
internal abstract class PlayedLine(LinePlan plan) : LoweredLine(plan)
{
    /// <summary>The share by which an exposure that software times may be off before its line is late.</summary>
    protected const double ExposureTolerance = 0.01;

    private const int PixelsOfAShortRest = 8;

    public override bool DataClockRestsAlone => false;

    public override string Listing(string title) =>
        $"; {Names.OneLine(title)}\n; {Names.OneLine(Setup.Rig.Host.Info.Name)} plays a pattern, so there is no PIO program.\n";

    public override void Check(IReadOnlyList<LimitMargin> limits, DiagnosticBag diagnostics)
    {
        if (Setup.Shutter is not { Style: ShutterStyle.Pulse } shutter || Plan.Kind == LineKind.ModeSwitch)
        {
            return;
        }

        var pulsesInLine = 1 + Plan.Pulses.Sum(pulses => pulses.Count);
        if (pulsesInLine * Plan.Exposures[0] != Plan.LinePicoseconds)
        {
            Warn(
                diagnostics,
                "exposure",
                $"{shutter.Drains[0].Level.Pin} should pulse once every exposure, but on {Setup.Rig.Host.Info.Name} it pauses once a line. "
                    + "Pulses before each exposure clear what gathered meanwhile."
            );
        }
    }

    protected void Warn(DiagnosticBag diagnostics, string key, string message) =>
        diagnostics.Add(Rules.ClocksRest, Setup.Rig.PlaceOf(key), $"{key}: {message}");

    /// <summary>
    /// Null if the rest is too short to matter, or if a free-running clock makes it another question.
    /// </summary>
    protected ClockRest? RestOf(long ticks, string why) =>
        Setup.Sensor.FreeClock is null && ticks > PixelsOfAShortRest * Plan.Pixel.Grid.Ticks
            ? new ClockRest(ticks * Plan.Transfer.Tick, why)
            : null;
}
