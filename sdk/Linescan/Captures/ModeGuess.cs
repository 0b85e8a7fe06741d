using Linescan.Compiler.Definitions;
using Linescan.Compiler.Waveforms;

namespace Linescan.Captures;

/// <summary>Tells from the start of a capture which mode the sensor is in.</summary>
internal static class ModeGuess
{
    // A mode pin may be set once as the sensor starts.
    private const int MostEdgesOfHeldPin = 1;

    public static (SensorMode Mode, bool Fits) Choose(
        Sensor sensor,
        ClockPins pins,
        List<PinLevels> start,
        CancellationToken cancellation
    )
    {
        var edges = new int[pins.All.Count];
        ulong known = 0,
            high = 0;
        foreach (var now in start)
        {
            for (ulong moved = (now.High ^ high) & known & now.Known; moved != 0; moved &= moved - 1)
            {
                edges[System.Numerics.BitOperations.TrailingZeroCount(moved)]++;
            }

            (known, high) = (known | now.Known, (high & ~now.Known) | now.High);
        }

        // A short capture may miss every transfer, so a still pin that should move only breaks ties.
        (int Wrong, int Idle) Misfits(SensorMode mode)
        {
            var clocked = mode
                .AllTransferSteps.Concat(mode.Pixel)
                .Moves()
                .Where(move => move.Kind != MoveKind.Switch)
                .Select(move => move.Pin)
                .ToHashSet();
            var seen = pins
                .All.Select(
                    (pin, i) =>
                        (pin.Name, Edges: edges[i], Known: ((known >> i) & 1) != 0, High: ((high >> i) & 1) != 0)
                )
                .Where(pin => pin.Known)
                .ToList();
            return (
                seen.Count(pin =>
                    mode.Hold.Any(held =>
                        held.Pin == pin.Name && (held.High != pin.High || pin.Edges > MostEdgesOfHeldPin)
                    )
                ),
                seen.Count(pin => clocked.Contains(pin.Name) && pin.Edges == 0)
            );
        }

        // Modes that move the same pins differ in how often.
        int WrongCounts(SensorMode mode)
        {
            cancellation.ThrowIfCancellationRequested();
            var trial = new Measurement(pins, mode);
            start.ForEach(trial.See);
            return trial
                .Finish(known, resolution: 0)
                .Count(limit => limit is { Count: not null, Outcome: LimitOutcome.Broken });
        }

        var best = sensor.Modes.GroupBy(Misfits).MinBy(modes => modes.Key)!;
        return (best.Count() == 1 ? best.First() : best.MinBy(WrongCounts)!, best.Key.Wrong == 0);
    }
}
