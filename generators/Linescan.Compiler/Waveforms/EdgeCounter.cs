using Linescan.Compiler.Definitions;

namespace Linescan.Compiler.Waveforms;

/// <summary>Tells which of a pixel's several pulses on a pin an edge belongs to, by counting from a known place.</summary>
internal sealed class EdgeCounter
{
    private readonly int[] _edgesPerPixel;
    private readonly int[] _seen;
    private readonly List<(int Pin, bool FirstRises)> _counted = [];

    public EdgeCounter(ClockPins pins, Role role, IReadOnlyList<Step> steps, bool burstIdlesHigh = false)
    {
        (_edgesPerPixel, _seen) = (new int[pins.All.Count], new int[pins.All.Count]);
        foreach (var first in steps.Moves().GroupBy(move => move.Pin).Select(moves => moves.First()).Where(move => steps.CyclesOf(move.Pin) > 1))
        {
            var pin = pins.Index(role, first.Pin);

            // A serial clock may run on after its burst. Those edges are not the next burst's.
            _edgesPerPixel[pin] = first.Kind == MoveKind.Burst ? int.MaxValue : (int)(2 * steps.CyclesOf(first.Pin));
            _counted.Add((pin, first.Kind == MoveKind.Burst ? !burstIdlesHigh : first.Rises));
        }
    }

    /// <summary>A pixel starts now. A pin that already has its first step's level has made that edge.</summary>
    public void Restart(ulong levels)
    {
        foreach (var (pin, firstRises) in _counted)
        {
            _seen[pin] = ((levels >> pin) & 1) != 0 == firstRises ? 1 : 0;
        }
    }

    /// <summary>Counts an edge, and gives its ordinal.</summary>
    public int Count(int pin)
    {
        if (_edgesPerPixel[pin] == 0)
        {
            return 1;
        }

        var position = _seen[pin];
        _seen[pin] = position + 1 == _edgesPerPixel[pin] ? 0 : position + 1;
        return (position / 2) + 1;
    }
}
