using System.Numerics;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Units;
using Linescan.Compiler.Waveforms;

namespace Linescan.Cli.Captures;

/// <summary>Runs the checker over a capture. It starts afresh when a pin becomes known or unknown, so that nothing is measured across a gap.</summary>
internal sealed class Measurement
{
    private readonly ClockPins _pins;
    private readonly SensorMode _mode;
    private readonly Dictionary<(string Symbol, string Description), (Finding Worst, long Time, long Cases)> _seen = [];
    private readonly (LevelSet Open, LevelSet Needed)[] _gates;
    private WaveformChecker? _checker;
    private PinLevels _last;
    private long _origin;
    private bool _gateSurelyWrong;

    public Measurement(ClockPins pins, SensorMode mode)
    {
        double Typical(string supply) => mode.Pins.First(pin => pin.Name == supply).Voltage.Typical;
        (_pins, _mode) = (pins, mode with { Limits = [.. mode.Limits.Where(limit => limit.AppliesWith(Typical))] });
        _gates = [.. mode.Charge.Gates.Select(gate => (pins.Levels(Role.Sensor, [gate.Open]), pins.Levels(Role.Sensor, gate.While.Concat(mode.Hold))))];
    }

    /// <summary>How often a pin lost its level.</summary>
    public long Gaps { get; private set; }

    public void See(PinLevels now)
    {
        if (_checker is null || now.Known != _last.Known)
        {
            Collect();
            Gaps += (_last.Known & ~now.Known) != 0 ? 1 : 0;
            (_checker, _origin) = (new WaveformChecker(_pins, _mode, null, now.High, now.Known), now.Time);
        }
        else
        {
            ulong moved = now.High ^ _last.High;
            for (ulong rest = moved; rest != 0; rest &= rest - 1)
            {
                int pin = BitOperations.TrailingZeroCount(rest);
                _checker.See(now.Time - _origin, pin, ((now.High >> pin) & 1) != 0);
            }

            // A pin that moves in the sample in which a gate closes may have been right until then.
            foreach (var (open, needed) in _gates)
            {
                _gateSurelyWrong |= (moved & open.Pins) != 0 && !open.AllHold(now.High) && ((now.High ^ needed.High) & needed.Pins & now.Known & ~moved) != 0;
            }
        }

        _last = now;
    }

    public List<LimitResult> Finish(ulong captured, long resolution)
    {
        Collect();
        var list = new WatchList(_pins);
        list.AddLimits(Role.Sensor, _mode);
        int limits = list.Findings.Count;
        list.AddReadout(_mode);
        ulong readoutPins = _pins.Levels(Role.Sensor, _mode.Charge.Gates.Select(gate => gate.Open)).Pins | _pins.Bit(Role.Sensor, _mode.Charge.Output.Pin);

        LimitResult Judge(string symbol, string description, Rating rating)
        {
            var watches = list.Watches.FindAll(watch => (watch.Finding.Symbol, watch.Finding.Description) == (symbol, description));
            var needs = watches.Count == 0 ? [readoutPins] : watches.ConvertAll(watch => watch.Pins);
            ulong missing = needs.Aggregate((all, pins) => all | pins) & ~captured;
            var result = new LimitResult(symbol, description, needs.Exists(pins => (pins & ~captured) == 0) ? LimitOutcome.NotSeen : LimitOutcome.PinNotCaptured)
            {
                Min = Fixed(rating.Min),
                Max = Fixed(rating.Max),
                MissingPins = [.. _pins.All.Where((_, i) => ((missing >> i) & 1) != 0).Select(pin => pin.Name)],
            };
            if (!_seen.TryGetValue((symbol, description), out var seen) || seen.Cases == 0)
            {
                return result;
            }

            bool inDoubt = watches is [GateWatch, ..] && seen.Worst.Margin < 0 && !_gateSurelyWrong;
            return result with { Outcome = inDoubt ? LimitOutcome.TooClose : OutcomeOf(seen.Worst, resolution), Worst = seen.Worst, Cases = seen.Cases, Time = seen.Time, Min = seen.Worst.Min ?? result.Min, Max = seen.Worst.Max ?? result.Max };
        }

        // The checker's list has the sensor's limits first, then what the order of the steps implies.
        var implied = new WaveformChecker(_pins, _mode, null, 0).Finish().Skip(limits);
        return
        [
            .. _mode.Limits.Select(limit => list.Findings.Take(limits).Any(finding => finding.Symbol == limit.Symbol)
                ? Judge(limit.Symbol, limit.Description, limit is DutyLimit ? Rating.Empty : limit.Rating)
                : new LimitResult(limit.Symbol, limit.Description, LimitOutcome.NotMeasurable) { Min = Fixed(limit.Rating.Min), Max = Fixed(limit.Rating.Max) }),
            .. implied.Select(finding => Judge(finding.Symbol, finding.Description, Rating.Empty)),
        ];
    }

    private static long? Fixed(Bound? bound) => bound is { Symbol: null } ? Quantity.ToPicoseconds(bound.Value) : null;

    private static LimitOutcome OutcomeOf(Finding finding, long resolution) => finding.Judge(resolution) switch
    {
        Verdict.Met => LimitOutcome.Met,
        Verdict.TooClose => LimitOutcome.TooClose,
        Verdict.Warned => LimitOutcome.SoftLimitMissed,
        Verdict.Broken => LimitOutcome.Broken,
        _ => LimitOutcome.NotSeen,
    };

    private void Collect()
    {
        static (LimitOutcome, long) Badness(Finding finding) => (OutcomeOf(finding, 0), -finding.Margin);
        foreach (var finding in (_checker?.Finish() ?? []).Where(finding => finding.Cases > 0))
        {
            var key = (finding.Symbol, finding.Description);
            bool keeps = _seen.TryGetValue(key, out var old) && Badness(old.Worst).CompareTo(Badness(finding)) >= 0;
            _seen[key] = (keeps ? old.Worst : finding, keeps ? old.Time : finding.Time + _origin, old.Cases + finding.Cases);
        }

        _checker = null;
    }
}
