using System.Numerics;
using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Waveforms;

namespace Linescan.Simulation.Parts;

/// <summary>Takes the edges that reach the parts' pins, in the order of their times.</summary>
internal interface IPinListener
{
    void OnEdge(int pin, bool high, long picoseconds);
}

/// <summary>The wires and buffers: they turn changes of the GPIOs into edges at the pins, each after its wire's delay.</summary>
internal sealed class Harness
{
    private const long Nanosecond = 1000;

    private readonly IPinListener _listener;
    private readonly (int Pin, bool Inverts, long Delay)[][] _taps;
    private (long Time, int Pin, bool High)[] _travelling = new (long, int, bool)[64];
    private int _first;
    private int _end;
    private uint _gpios;

    /// <param name="rig">The wiring.</param>
    /// <param name="listener">What is at the far end.</param>
    /// <param name="gpios">The GPIO levels at the start.</param>
    /// <param name="delayOf">Picks each wire's delay; by default the typical one, in whole nanoseconds.</param>
    public Harness(Rig rig, IPinListener listener, uint gpios, Func<PinTiming, long>? delayOf = null)
    {
        (Pins, _listener, _gpios) = (new ClockPins(rig.Sensor.Pins, rig.Converter.Pins), listener, gpios);
        delayOf ??= timing => (timing.Typical + (Nanosecond / 2)) / Nanosecond * Nanosecond;
        var wires = rig.Wires.Where(wire => wire.Pin.Kind == PinKind.Clock).Select(wire => (Wire: wire, Pin: Pins.Index(wire.Role, wire.Pin.Name))).ToList();
        _taps = [.. Enumerable.Range(0, 32).Select(gpio =>
            wires.Where(entry => entry.Wire.Gpios.Contains(gpio)).Select(entry => (entry.Pin, entry.Wire.Inverts, Delay: delayOf(PinTiming.Of(entry.Wire, rig.Host)))).OrderBy(tap => tap.Delay).ToArray())];
        foreach (var (wire, pin) in wires)
        {
            Levels |= (wire.Tied ?? (((gpios >> wire.Gpio) & 1) != 0 != wire.Inverts)) ? 1UL << pin : 0;
        }
    }

    public ClockPins Pins { get; }

    /// <summary>The levels at the pins, the edge being delivered included.</summary>
    public ulong Levels { get; private set; }

    public void Drive(long picoseconds, uint gpios)
    {
        for (uint changed = gpios ^ _gpios; changed != 0; changed &= changed - 1)
        {
            int gpio = BitOperations.TrailingZeroCount(changed);
            bool high = ((gpios >> gpio) & 1) != 0;
            foreach (var (pin, inverts, delay) in _taps[gpio])
            {
                Send(picoseconds + delay, pin, high != inverts);
            }
        }

        _gpios = gpios;
        Deliver(picoseconds);
    }

    /// <summary>Delivers the edges that have arrived by a time.</summary>
    public void Deliver(long picoseconds)
    {
        while (_first < _end && _travelling[_first].Time <= picoseconds)
        {
            var (time, pin, high) = _travelling[_first++];
            Levels ^= 1UL << pin;
            _listener.OnEdge(pin, high, time);
        }
    }

    private void Send(long time, int pin, bool high)
    {
        if (_end == _travelling.Length)
        {
            var target = _first < _end / 2 ? new (long, int, bool)[2 * _end] : _travelling;
            Array.Copy(_travelling, _first, target, 0, _end - _first);
            (_travelling, _first, _end) = (target, 0, _end - _first);
        }

        int at = _end++;
        for (; at > _first && _travelling[at - 1].Time > time; at--)
        {
            _travelling[at] = _travelling[at - 1];
        }

        _travelling[at] = (time, pin, high);
    }
}
