using Linescan.Compiler.Definitions;

namespace Linescan.Compiler.Waveforms;

/// <summary>
/// Measures a stream of edges against the definitions of a sensor and, if given, its converter.
/// It is the second opinion on every program, so it uses nothing of the solver or the lowering.
/// </summary>
internal sealed class WaveformChecker
{
    private readonly Watch[] _watches;
    private readonly List<Finding> _findings;
    private readonly Finding _pixelCount;
    private readonly Instant _now;
    private readonly EdgeCounter _sensorEdges;
    private readonly EdgeCounter? _converterEdges;
    private readonly Probe[] _gateClosings;
    private readonly Probe _output;
    private readonly Probe? _frameStart;
    private readonly int _sensorPins;
    private readonly int _pixelsPerReadout;
    private readonly bool _seesPixels;
    private long? _lastPixel;

    /// <param name="pins">The numbering of the pins.</param>
    /// <param name="sensor">The sensor's mode.</param>
    /// <param name="converter">The converter's mode, if its pins are in the waveform.</param>
    /// <param name="levels">The levels before the first edge.</param>
    /// <param name="observed">The pins that the waveform holds. Limits that need any other are not measured.</param>
    public WaveformChecker(
        ClockPins pins,
        SensorMode sensor,
        ConverterMode? converter,
        ulong levels,
        ulong observed = ulong.MaxValue
    )
    {
        var list = new WatchList(pins);
        list.AddLimits(Role.Sensor, sensor);
        _pixelCount = list.Add(sensor, "pixels", "pixels clocked out between two transfers", isCount: true);
        list.AddReadout(sensor);
        if (converter is not null)
        {
            list.AddLimits(Role.Converter, converter);
            list.AddSampling(sensor, converter);
            var first = converter.Cycles[0][0].Moves[0];
            _converterEdges = new EdgeCounter(
                pins,
                Role.Converter,
                converter.Cycles[0],
                converter.Data.Frame?.ClockIdlesHigh == true
            );
            _frameStart = pins.Probe(Role.Converter, new Edge(first.Pin, first.Rises ? Slope.Rise : Slope.Fall, 1));
        }

        (_findings, _watches) = (list.Findings, [.. list.Watches.Where(watch => (watch.Pins & ~observed) == 0)]);
        _now = new Instant(pins.All.Count) { Levels = levels };
        _sensorEdges = new EdgeCounter(pins, Role.Sensor, sensor.Pixel);
        _output = pins.Probe(Role.Sensor, sensor.Charge.Output);
        _seesPixels = (observed & _output.Bit) != 0;

        // Gates of one pass close together, so one of each pass is enough: one that the waveform holds.
        _gateClosings =
        [
            .. sensor
                .Charge.Gates.Where(gate => (observed & pins.Bit(Role.Sensor, gate.Open.Pin)) != 0)
                .GroupBy(gate => gate.Pass)
                .Select(gates => gates.First().Open)
                .Select(open => pins.Probe(Role.Sensor, new Edge(open.Pin, open.High ? Slope.Fall : Slope.Rise))),
        ];
        (_sensorPins, _pixelsPerReadout) = (pins.All.Count(pin => pin.Role == Role.Sensor), sensor.Layout.Pixels);
    }

    /// <summary>How often a gate has closed so far.</summary>
    public long Readouts { get; private set; }

    /// <summary>Whether the pixels of the last transfer are still being clocked out.</summary>
    public bool IsInReadout => _now.Readout != 0;

    /// <summary>Takes a pin's level. Times must not go back; levels that stay the same are ignored.</summary>
    public void See(long picoseconds, int pin, bool high)
    {
        if (picoseconds != _now.Time)
        {
            Flush();
            _now.Time = picoseconds;
        }

        if (((_now.Levels >> pin) & 1) != 0 != high)
        {
            _now.Levels ^= 1UL << pin;
            _now.Changed ^= 1UL << pin;
        }
    }

    /// <summary>
    /// Goes on as if the edges of the last period had come again and again. That is sound only outside a readout.
    /// </summary>
    public void SkipTurns(long turns, long period)
    {
        var turnStart = _now.Time - period;
        long? Later(long? time) => time > turnStart ? time + (turns * period) : time;
        _watches.ForEach(watch => watch.Postpone(Later));
        (_now.Time, _lastPixel) = (_now.Time + (turns * period), Later(_lastPixel));
    }

    public IReadOnlyList<Finding> Finish()
    {
        Flush();
        _watches.ForEach(watch => watch.Close(_now));
        return _findings;
    }

    private void Flush()
    {
        if (_now.Changed == 0)
        {
            return;
        }

        for (var (pin, rest) = (0, _now.Changed); rest != 0; pin++, rest >>= 1)
        {
            if ((rest & 1) != 0)
            {
                _now.Ordinals[pin] = pin < _sensorPins ? _sensorEdges.Count(pin) : _converterEdges?.Count(pin) ?? 1;
            }
        }

        if (_frameStart is { } start && _now.Has(start))
        {
            _converterEdges!.Restart(_now.Levels);
            _converterEdges.AwaitBurst(_now.Changed);
        }

        var readout = _now.Readout;
        FollowReadout();
        foreach (var watch in _watches)
        {
            if ((watch.Pins & _now.Changed) != 0 || readout != _now.Readout)
            {
                watch.See(_now);
            }
        }

        _now.Changed = 0;
    }

    private void FollowReadout()
    {
        if (_now.Has(_output))
        {
            _now.PixelPeriod =
                _now.Readout != 0 || _now.PixelPeriod == 0
                    ? _now.Time - _lastPixel ?? _now.PixelPeriod
                    : _now.PixelPeriod;
            _lastPixel = _now.Time;
            _now.Readout = ++_now.Pixels >= _pixelsPerReadout ? 0 : _now.Readout;
        }

        foreach (var closing in _gateClosings)
        {
            if (_now.Has(closing) && _seesPixels)
            {
                _pixelCount.Record(_now.Time, _now.Pixels, Readouts > 0 ? _pixelsPerReadout : null, null);
                (_now.Readout, _now.Pixels, _lastPixel) = (++Readouts, 0, null);
                _sensorEdges.Restart(_now.Levels);
                break;
            }
        }
    }
}
