using Linescan.Compiler.Definitions;
using Linescan.Compiler.Waveforms;

namespace Linescan.Cli.Captures;

/// <summary>All that one pass over a capture finds.</summary>
internal sealed record Verification(SensorMode Mode, string ModeSource, long Resolution, string ResolutionSource, PinMap Pins, List<LimitResult> Limits, List<string> Notes)
{
    // The mode is chosen from this many changes, which are kept so that a pipe can be read too.
    private const int ChangesForMode = 1 << 19;

    public bool MeasuredNothing => Limits.TrueForAll(limit => limit.Cases == 0);

    public bool Failed => MeasuredNothing || Limits.Exists(limit => limit.Outcome == LimitOutcome.Broken);

    public static Verification Run(Sensor sensor, CaptureReader capture, IEnumerable<string> pinRequests, SensorMode? mode, long? resolution, CancellationToken cancellation)
    {
        var pins = new ClockPins(sensor.Pins, []);
        var (map, grid, notes) = (new PinMap(pins, capture, pinRequests), new SampleGrid(), new List<string>());
        using var changes = Changes(capture, map, grid).GetEnumerator();
        var start = new List<PinLevels>();
        string modeSource = mode is not null ? "--mode" : "the only one";
        if (mode is null && sensor.Modes.Count > 1)
        {
            while (start.Count < ChangesForMode && changes.MoveNext())
            {
                start.Add(changes.Current);
            }

            (mode, bool fits) = ModeGuess.Choose(sensor, pins, start, cancellation);
            modeSource = fits ? "the first that fits" : "the nearest";
            notes.AddRange(fits ? [] : ["No mode has the held levels of this capture. Check the mode pins, or choose with --mode."]);
        }

        mode ??= sensor.Modes[0];
        var measurement = new Measurement(pins, mode);
        start.ForEach(measurement.See);
        while (changes.MoveNext())
        {
            measurement.See(changes.Current);
        }

        notes.AddRange(capture.Conclude());
        var (step, source) = resolution is { } given ? (given, "--resolution") : grid.Resolution(capture);
        var result = new Verification(mode, modeSource, step, source, map, measurement.Finish(map.Captured, step), notes);
        if (measurement.Gaps > 0)
        {
            notes.Add($"Gaps in which a pin's level is unknown: {measurement.Gaps}. Nothing is measured across them.");
        }

        if (result.MeasuredNothing)
        {
            notes.Add(map.Captured != 0 ? "Nothing could be measured: the capture has no edges that a limit refers to."
                : $"Nothing could be measured: no channel is named like a pin ({string.Join(", ", pins.All.Select(pin => pin.Name))}). {PinMap.Describe(capture)} Map them with --pin PIN=CHANNEL.");
        }

        return result;
    }

    private static IEnumerable<PinLevels> Changes(CaptureReader capture, PinMap map, SampleGrid grid)
    {
        PinLevels last = default;
        while (map.Captured != 0 && capture.Next())
        {
            grid.See(capture.Time, capture.TimeUnit);
            var now = map.Read(capture);
            if (now.High != last.High || now.Known != last.Known)
            {
                yield return last = now;
            }
        }
    }
}
