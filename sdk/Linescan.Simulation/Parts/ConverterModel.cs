using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Waveforms;

namespace Linescan.Simulation.Parts;

/// <summary>The rig's one or two converters in one mode, with the analog stage before them: they sample, delay and give out codes on the edges they see.</summary>
internal sealed class ConverterModel
{
    // Room for the longest latency, as a power of two.
    private const int PipelineLength = 128;

    private readonly Bus[] _buses;
    private readonly SensorModel _sensor;
    private readonly DataLines _lines;
    private readonly EdgeCounter _edges;
    private readonly Probe _cycleStart;
    private readonly Probe _signal;
    private readonly Probe _reference;
    private readonly Probe _launch;
    private readonly Probe _select;
    private readonly LevelSet _enabled;
    private readonly long _delay;
    private readonly int _inputs;
    private readonly int _latency;
    private readonly int _top;
    private readonly int _flip;
    private readonly int _words;
    private readonly int _wordBits;
    private readonly int _firstShift;
    private int _conversion;
    private int _launchedSample;
    private int _launchedWord;

    public ConverterModel(Rig rig, ConverterMode mode, SensorMode sensorMode, SensorModel sensor, ClockPins pins, RegisterPort? registers, DataLines lines)
    {
        Probe Optional(Edge? edge) => edge is { } present ? pins.Probe(Role.Converter, present) : new Probe(-1, default, 0);
        var (first, data, options) = (mode.Cycles[0][0].Moves[0], mode.Data, rig.ConverterOptions);
        (_sensor, _lines, _inputs, _latency, _top) = (sensor, lines, mode.Inputs.Count, data.Latency, (1 << mode.Bits) - 1);
        _edges = new EdgeCounter(pins, Role.Converter, mode.Cycles[0], data.Frame?.ClockIdlesHigh == true);
        _cycleStart = Optional(new Edge(first.Pin, first.Rises ? Slope.Rise : Slope.Fall, 1));
        (_signal, _reference, _launch, _select) = (Optional(mode.Sampling.Signal), Optional(mode.Sampling.Reference), Optional(data.Launch), Optional(data.Frame?.Select));
        _enabled = pins.Levels(Role.Converter, mode.Hold);
        _flip = (options.Inverts ? _top : 0) ^ (options.TwosComplement ?? mode.TwosComplement ? (_top + 1) / 2 : 0);
        (_wordBits, _words) = (mode.DataPin.Width, data.Frame is null ? mode.ReadsPerSample : SerialFrame.Clocks);
        _firstShift = mode.Bits + (data.Frame?.LeadingBits ?? 0) - _wordBits;

        var wires = rig.Wires.Where(wire => wire.Pin.Name == data.Pin).ToList();
        _delay = (long)(data.Delay.Rating.Most * 1e12) + wires.Max(wire => PinTiming.Of(wire, rig.Host).Typical);
        double Range(Bound bound) => bound.Resolve(pin => rig.SupplyOf(Role.Converter, pin));
        var (low, codesPerVolt) = (Range(mode.Range.Min!), (_top + 1) / (Range(mode.Range.Max!) - Range(mode.Range.Min!)));
        Input InputOf(Wire wire, string pin)
        {
            string? source = rig.Links.FirstOrDefault(link => link.Converter == wire.Role && link.Input == pin && sensorMode.Outputs.Any(output => output.Pin == link.Output))?.Output;
            var (gain, offset, differs) = (registers?.GainOf(pin) ?? 1, registers?.OffsetOf(pin) ?? 0, mode.Sampling.Reference is not null);
            return new Input(
                sensorMode.Outputs.Select(output => output.Pin).ToList().IndexOf(source ?? ""),
                (float)((differs ? -1 : 1) * rig.Analog.Gain * gain * codesPerVolt),
                (float)((((offset + (differs ? 0 : rig.Analog.Offset)) * gain) - low) * codesPerVolt));
        }

        _buses = [.. wires.Select(wire => new Bus([.. mode.Inputs.Select(pin => InputOf(wire, pin))], GpioTable(wire, options.ReversedBits)))];
    }

    public void OnEdge(int pin, bool high, long picoseconds, ulong levels)
    {
        int ordinal = _edges.Count(pin);
        if (_cycleStart.Matches(pin, high, ordinal))
        {
            (_conversion, _launchedSample, _launchedWord) = (_conversion + _inputs, 0, 0);
            _edges.Restart(levels);
        }

        if (_reference.Matches(pin, high, ordinal))
        {
            Sample(picoseconds, isReference: true);
        }

        if (_signal.Matches(pin, high, ordinal))
        {
            Sample(picoseconds, isReference: false);
        }

        if (_launch.Matches(pin, high, ordinal) || _select.Matches(pin, high, ordinal))
        {
            _lines.Put(picoseconds + _delay, _enabled.AllHold(levels) ? Launch() : 0);
        }
    }

    /// <summary>For each word that a bus can carry, the GPIO levels that it gives.</summary>
    private static uint[] GpioTable(Wire wire, bool reversed)
    {
        var gpios = reversed ? wire.Gpios.Reverse().ToList() : [.. wire.Gpios];
        return [.. Enumerable.Range(0, 1 << gpios.Count).Select(word => gpios.Where((_, bit) => ((word >> bit) & 1) != 0 != wire.Inverts).Aggregate(0u, (all, gpio) => all | (1u << gpio)))];
    }

    private void Sample(long picoseconds, bool isReference)
    {
        foreach (var bus in _buses)
        {
            for (int i = 0; i < bus.Inputs.Length; i++)
            {
                var input = bus.Inputs[i];
                float volts = input.Output < 0 ? 0 : _sensor.Volts(input.Output, picoseconds);
                if (isReference)
                {
                    input.Reference = volts;
                }
                else
                {
                    bus.Pipeline[(_conversion + i) & (PipelineLength - 1)] = Math.Clamp((int)(((volts - input.Reference) * input.Scale) + input.Bias), 0, _top) ^ _flip;
                }
            }
        }
    }

    private uint Launch()
    {
        int slot = (_conversion + _launchedSample - _latency) & (PipelineLength - 1), shift = _firstShift - (_launchedWord * _wordBits);
        uint gpios = 0;
        foreach (var bus in _buses)
        {
            gpios |= bus.Gpios[(shift >= 0 ? bus.Pipeline[slot] >> shift : bus.Pipeline[slot] << -shift) & (bus.Gpios.Length - 1)];
        }

        (_launchedSample, _launchedWord) = _launchedWord + 1 == _words ? (_launchedSample + 1, 0) : (_launchedSample, _launchedWord + 1);
        return gpios;
    }

    private sealed record Bus(Input[] Inputs, uint[] Gpios)
    {
        public int[] Pipeline { get; } = new int[PipelineLength];
    }

    /// <summary>One analog pin: the sensor output on it, or -1, and the line from its volts to codes.</summary>
    private sealed record Input(int Output, float Scale, float Bias)
    {
        public float Reference { get; set; }
    }
}
