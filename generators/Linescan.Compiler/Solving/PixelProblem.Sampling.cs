using Linescan.Compiler.Definitions;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Solving;

// What ties the converter to the sensor and to the host.
internal sealed partial class PixelProblem
{
    private const int SignalShare = 4;
    private const int ReferenceShare = 2;

    /// <summary>The moments of one pixel at which the bus is read, or the burst's start.</summary>
    public List<Moment> Reads { get; } = [];

    private List<Occurrence> ConverterEdges(Edge edge) =>
        _converter.Select(timeline => timeline.Of(edge).Where(found => found.Pixel == 0).ToList()).FirstOrDefault(edges => edges.Count > 0) ?? [];

    /// <summary>Limits between edges whose order is open, because no list of steps has both.</summary>
    private void KeepEdgesApart()
    {
        var binder = new LimitBinder(Setup.ConverterPins, Grid.Period, _requirements);
        foreach (var limit in Setup.Converter.Limits.OfType<IntervalLimit>().Where(limit => limit is { Apart: true, Rating.Min: not null }))
        {
            var distance = binder.Picoseconds(limit.Rating.Min!);
            var pairs =
                from pair in limit.Pairs
                where !_converter.Exists(timeline => timeline.Of(pair.From.Pin).Count > 0 && timeline.Of(pair.To.Pin).Count > 0)
                from first in ConverterEdges(pair.From)
                from second in ConverterEdges(pair.To)
                select (first, second);
            foreach (var (first, second) in pairs)
            {
                var after = distance + binder.Loss(first.Pin, second.Pin);
                var before = (limit.AfterOnly ? 1 : distance) + binder.Loss(second.Pin, first.Pin);
                RequireInEachPixel(first.At, second.At, after, Grid.Period - before, new Reason(Setup.Converter.PartName, limit), limit.Rating.Min!.Soft);
            }
        }
    }

    private void SampleInsideWindows()
    {
        var (video, sampling) = (Setup.Sensor.Video, Setup.Converter.Sampling);
        var output = _sensor.Of(Setup.Sensor.Charge.Output).First(edge => edge.Pixel == 1);
        var opening = _sensor.Of(video.Signal.From).First(edge => edge.Rank >= output.Rank);
        Sample(_converter[0].Of(sampling.Signal).First(edge => edge.Pixel == 1), opening, video.Signal, "signal", SignalShare);
        if (sampling.Reference is { } reference)
        {
            var timeline = _converter.First(candidate => candidate.Of(reference).Count > 0 && candidate.Of(sampling.Signal).Count > 0);
            var anchor = _converter[0].Of(sampling.Signal).First(edge => edge.Pixel == 1).At;
            var signal = timeline.Of(sampling.Signal).First(edge => edge.At == anchor);
            Sample(timeline.Of(reference).Last(edge => edge.Rank < signal.Rank), _sensor.Of(video.Reference!.From).Last(edge => edge.Rank < opening.Rank), video.Reference, "reference level", ReferenceShare);
        }
    }

    private void Sample(Occurrence sample, Occurrence opening, VideoWindow window, string what, int share)
    {
        var closing = _sensor.Of(window.Until).First(edge => edge.Rank > opening.Rank);
        var (opens, closes, takes) = (Setup.SensorPins.Timing(opening.Pin), Setup.SensorPins.Timing(closing.Pin), Setup.ConverterPins.Timing(sample.Pin));
        var aperture = Setup.Converter.Sampling.Aperture?.Rating ?? Rating.Empty;
        var settling = Quantity.ToPicoseconds(window.Delay?.Rating.Most ?? 0);
        var part = Setup.Sensor.PartName;
        Require(
            opening.At,
            sample.At,
            opens.Latest + (opens.Edge / 2) + Math.Max(1, settling) - takes.Earliest - Quantity.ToPicoseconds(aperture.Least),
            new Reason(part, window.Delay, $"sampling the {what} after {window.From}"),
            requirement => requirement with { Figure = settling, Share = share });
        Require(
            sample.At,
            closing.At,
            takes.Latest + (takes.Edge / 2) + Quantity.ToPicoseconds(aperture.Most) - closes.Earliest + (closes.Edge / 2),
            new Reason(part, null, $"sampling the {what} before {window.Until}"),
            requirement => requirement with { Enough = 2 });
    }

    // Each word is read by the instruction that launches the next: the input delay is the hold time.
    private void ReadSettledData()
    {
        var data = Setup.Converter.Data;
        var bus = Setup.DataWires.Max(wire => Circuit.PinTiming.Of(wire, Setup.Rig.Host).Latest);
        var figure = Quantity.ToPicoseconds(data.Delay.Rating.Most);
        var reason = new Reason(Setup.Converter.PartName, data.Delay);
        var launches = _converter[0].Of(data.Launch).Take(Setup.IsSerial ? SerialFrame.Clocks : Setup.ReadsPerPixel + 1).ToList();
        if (data.Frame is { } frame)
        {
            launches.Insert(0, _converter[0].Of(frame.Select).First());
        }

        // The select puts out the first bit, which nobody needs if it only leads in. On an SPI bus the choice of the clock has seen to all this.
        var firstNeeded = data.Frame is { LeadingBits: > 0 } ? 2 : 1;
        for (var i = firstNeeded; i < launches.Count && !Setup.IsSpi; i++)
        {
            var needed = Setup.ConverterPins.Timing(launches[i - 1].Pin).Latest + figure + bus + Quantity.ToPicoseconds(Setup.Rig.Host.InputDelay.Most);
            Require(launches[i - 1].At, launches[i].At, needed, reason, requirement => requirement with { Figure = figure, Enough = 4 });
        }

        Reads.AddRange(Setup.IsSerial ? [_converter[0].Of(data.Launch.Pin)[0].At] : launches.Skip(1).Select(launch => launch.At));
    }

    private void LockSharedGpios()
    {
        var pairs =
            from sensorWire in Setup.SensorPins.ClockWires
            from converterWire in Setup.ConverterPins.ClockWires
            where sensorWire.Tied is null && converterWire.Tied is null && sensorWire.Gpio == converterWire.Gpio
            from sensorEdge in _sensor.Of(sensorWire.Pin.Name).Where(edge => edge.Pixel == 0)
            let rises = sensorEdge.Rises == (sensorWire.Inverts == converterWire.Inverts)
            from converterEdge in ConverterEdges(new Edge(converterWire.Pin.Name, rises ? Slope.Rise : Slope.Fall))
            select (sensorEdge, converterEdge, Reason: new Reason("", null, $"{sensorWire.Name} and {converterWire.Name} on one GPIO"));
        foreach (var (sensorEdge, converterEdge, reason) in pairs)
        {
            RequireInEachPixel(sensorEdge.At, converterEdge.At, 0, 0, reason);
        }
    }
}
