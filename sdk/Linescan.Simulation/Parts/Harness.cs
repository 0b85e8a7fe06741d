using System.Numerics;
using System.Runtime.CompilerServices;
using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Waveforms;

namespace Linescan.Simulation.Parts;

/// <summary>
/// Takes the edges that reach the parts' pins, in the order of their times. A struct, so that the calls are inlined.
/// </summary>
internal interface IPinListener
{
    void OnEdge(int pin, bool high, long picoseconds, ulong levels);
}

/// <summary>
/// The wires and buffers: they turn changes of the GPIOs into edges at the pins, each after its wire's delay.
/// </summary>
internal sealed class Harness
{
    private const long Nanosecond = 1000;

    // No later edge can overtake one on the quickest wires, so those are delivered at once, and only the others wait.
    private readonly long _leastDelay;
    private readonly (ulong QuickPins, (int Pin, long Delay)[] SlowPins)[] _fanOut;
    private (long Time, int Pin)[] _travelling = new (long, int)[256];
    private long _nextArrival = long.MaxValue;
    private int _first;
    private int _end;
    private uint _gpios;

    /// <param name="rig">The wiring.</param>
    /// <param name="gpios">The GPIO levels at the start.</param>
    /// <param name="delayOf">Picks each wire's delay; by default the typical one, in whole nanoseconds.</param>
    public Harness(Rig rig, uint gpios, Func<PinTiming, long>? delayOf = null)
    {
        (Pins, _gpios) = (new ClockPins(rig.Sensor.Pins, rig.Converter.Pins), gpios);
        delayOf ??= timing => (timing.Typical + (Nanosecond / 2)) / Nanosecond * Nanosecond;
        var wires = rig
            .Wires.Where(wire => wire.Pin.Kind == PinKind.Clock)
            .Select(wire => (Wire: wire, Pin: Pins.Index(wire.Role, wire.Pin.Name)))
            .ToList();
        var taps = wires
            .SelectMany(
                entry => entry.Wire.Gpios,
                (entry, gpio) => (Gpio: gpio, entry.Pin, Delay: delayOf(PinTiming.Of(entry.Wire, rig.Host)))
            )
            .OrderBy(tap => tap.Delay)
            .ToList();
        _leastDelay = taps.FirstOrDefault().Delay;
        _fanOut =
        [
            .. Enumerable
                .Range(0, 32)
                .Select(gpio =>
                    (
                        taps.Where(tap => tap.Gpio == gpio && tap.Delay == _leastDelay)
                            .Aggregate(0UL, (pins, tap) => pins | (1UL << tap.Pin)),
                        taps.Where(tap => tap.Gpio == gpio && tap.Delay > _leastDelay)
                            .Select(tap => (tap.Pin, tap.Delay))
                            .ToArray()
                    )
                ),
        ];
        foreach (var (wire, pin) in wires)
        {
            Levels |= (wire.Tied ?? (((gpios >> wire.Gpio) & 1) != 0 != wire.Inverts)) ? 1UL << pin : 0;
        }
    }

    public ClockPins Pins { get; }

    /// <summary>The levels at the pins, after the edges that have been delivered.</summary>
    public ulong Levels { get; private set; }

    /// <summary>The levels, and the edges on their way with the time that each has left.</summary>
    public IEnumerable<long> LogicState(long picoseconds) =>
        [
            _gpios,
            (long)Levels,
            _end - _first,
            .. _travelling[_first.._end].SelectMany(edge => new[] { edge.Time - picoseconds, edge.Pin }),
        ];

    /// <summary>Makes the edges on their way those of a later turn of the same loop.</summary>
    public void Postpone(long picoseconds)
    {
        for (int at = _first; at < _end; at++)
        {
            _travelling[at].Time += picoseconds;
        }

        _nextArrival = _first < _end ? _travelling[_first].Time : long.MaxValue;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Drive<TListener>(long picoseconds, uint gpios, TListener listener)
        where TListener : struct, IPinListener
    {
        ulong quickPins = 0;
        for (uint changed = gpios ^ _gpios; changed != 0; changed &= changed - 1)
        {
            var (quick, slow) = _fanOut[BitOperations.TrailingZeroCount(changed)];
            quickPins |= quick;
            if (slow.Length > 0)
            {
                Send(picoseconds, slow);
            }
        }

        _gpios = gpios;
        long arrival = picoseconds + _leastDelay;
        Deliver(arrival, listener);
        for (; quickPins != 0; quickPins &= quickPins - 1)
        {
            Flip(BitOperations.TrailingZeroCount(quickPins), arrival, listener);
        }
    }

    /// <summary>Delivers the edges that have arrived by a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Deliver<TListener>(long picoseconds, TListener listener)
        where TListener : struct, IPinListener
    {
        if (_nextArrival <= picoseconds)
        {
            DeliverWaiting(picoseconds, listener);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DeliverWaiting<TListener>(long picoseconds, TListener listener)
        where TListener : struct, IPinListener
    {
        do
        {
            var (time, pin) = _travelling[_first++];
            _nextArrival = _first < _end ? _travelling[_first].Time : long.MaxValue;
            Flip(pin, time, listener);
        } while (_nextArrival <= picoseconds);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Flip<TListener>(int pin, long picoseconds, TListener listener)
        where TListener : struct, IPinListener
    {
        ulong levels = Levels ^= 1UL << pin;
        listener.OnEdge(pin, ((levels >> pin) & 1) != 0, picoseconds, levels);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Send(long picoseconds, (int Pin, long Delay)[] taps)
    {
        if (_end + taps.Length > _travelling.Length)
        {
            var target = _first < _end / 2 ? new (long, int)[2 * _travelling.Length] : _travelling;
            Array.Copy(_travelling, _first, target, 0, _end - _first);
            (_travelling, _first, _end) = (target, 0, _end - _first);
        }

        var (travelling, first, end) = (_travelling, _first, _end);
        foreach (var (pin, delay) in taps)
        {
            long time = picoseconds + delay;
            int at = end++;
            for (; at > first && travelling[at - 1].Time > time; at--)
            {
                travelling[at] = travelling[at - 1];
            }

            travelling[at] = (time, pin);
        }

        (_end, _nextArrival) = (end, travelling[first].Time);
    }
}
