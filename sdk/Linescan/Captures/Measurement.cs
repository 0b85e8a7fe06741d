using System.Numerics;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Units;
using Linescan.Compiler.Waveforms;

namespace Linescan.Captures;

/// <summary>
/// Runs the checker over a capture. It starts afresh when a pin becomes known or unknown, so that nothing is measured
/// across a gap.
/// </summary>
internal sealed class Measurement
{
    public const double PicosecondsPerNanosecond = 1e3;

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
        _gates =
        [
            .. mode.Charge.Gates.Select(gate =>
                (pins.Levels(Role.Sensor, [gate.Open]), pins.Levels(Role.Sensor, gate.While.Concat(mode.Hold)))
            ),
        ];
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
                bool closes = (moved & open.Pins) != 0 && !open.AllHold(now.High);
                ulong atWrongLevel = (now.High ^ needed.High) & needed.Pins & now.Known;
                _gateSurelyWrong |= closes && (atWrongLevel & ~moved) != 0;
            }
        }

        _last = now;
    }

    /// <param name="captured">A bit for each pin that the capture shows.</param>
    /// <param name="resolution">The picoseconds within which a margin is in doubt.</param>
    public List<CapturedLimit> Finish(ulong captured, long resolution)
    {
        Collect();
        var list = new WatchList(_pins);
        list.AddLimits(Role.Sensor, _mode);
        int watchedLimits = list.Findings.Count;
        var measurable = list.Findings.Select(finding => finding.Symbol).ToHashSet();
        list.AddReadout(_mode);
        ulong gatePins = _pins.Levels(Role.Sensor, _mode.Charge.Gates.Select(gate => gate.Open)).Pins;
        ulong readoutPins = gatePins | _pins.Bit(Role.Sensor, _mode.Charge.Output.Pin);

        CapturedLimit Judge(string symbol, string description, Rating rating)
        {
            var watches = list.Watches.FindAll(watch =>
                (watch.Finding.Symbol, watch.Finding.Description) == (symbol, description)
            );

            // A limit may be watched on several sets of pins, and one whole set is enough to see it.
            var pinSets = watches.Count == 0 ? [readoutPins] : watches.ConvertAll(watch => watch.Pins);
            ulong missing = pinSets.Aggregate((all, pins) => all | pins) & ~captured;
            bool couldBeSeen = pinSets.Exists(pins => (pins & ~captured) == 0);
            var unseen = Unmeasured(
                symbol,
                description,
                rating,
                couldBeSeen ? LimitOutcome.NotSeen : LimitOutcome.PinNotCaptured
            ) with
            {
                MissingPins = [.. _pins.All.Where((_, i) => ((missing >> i) & 1) != 0).Select(pin => pin.Name)],
            };
            if (!_seen.TryGetValue((symbol, description), out var seen) || seen.Cases == 0)
            {
                return unseen;
            }

            bool inDoubt = watches is [GateWatch, ..] && seen.Worst.Margin < 0 && !_gateSurelyWrong;
            return WithWorstCase(unseen, seen.Worst) with
            {
                Outcome = inDoubt ? LimitOutcome.TooClose : OutcomeOf(seen.Worst, resolution),
                Cases = seen.Cases,
                TimeNs = seen.Time / PicosecondsPerNanosecond,
            };
        }

        // The checker's list has the sensor's limits first, then what the order of the steps implies.
        var implied = new WaveformChecker(_pins, _mode, null, 0).Finish().Skip(watchedLimits);
        return
        [
            .. _mode.Limits.Select(limit =>
                measurable.Contains(limit.Symbol)
                    ? Judge(limit.Symbol, limit.Description, limit is DutyLimit ? Rating.Empty : limit.Rating)
                    : Unmeasured(limit.Symbol, limit.Description, limit.Rating, LimitOutcome.NotMeasurable)
            ),
            .. implied.Select(finding => Judge(finding.Symbol, finding.Description, Rating.Empty)),
        ];
    }

    private static CapturedLimit Unmeasured(string symbol, string description, Rating rating, LimitOutcome outcome) =>
        new(symbol, description, outcome)
        {
            MinNs = FixedNanoseconds(rating.Min),
            MaxNs = FixedNanoseconds(rating.Max),
        };

    private static CapturedLimit WithWorstCase(CapturedLimit limit, Finding worst) =>
        worst.IsCount
            ? limit with
            {
                MinNs = null,
                MaxNs = null,
                Count = new CapturedCount(worst.Min, worst.Max, worst.Actual, worst.Margin),
            }
            : limit with
            {
                MinNs = (worst.Min / PicosecondsPerNanosecond) ?? limit.MinNs,
                MaxNs = (worst.Max / PicosecondsPerNanosecond) ?? limit.MaxNs,
                ActualNs = worst.Actual / PicosecondsPerNanosecond,
                MarginNs = worst.Margin / PicosecondsPerNanosecond,
            };

    /// <summary>A bound that refers to another symbol has no value until that one is measured.</summary>
    private static double? FixedNanoseconds(Bound? bound) =>
        bound is { Symbol: null } ? Quantity.ToPicoseconds(bound.Value) / PicosecondsPerNanosecond : null;

    private static LimitOutcome OutcomeOf(Finding finding, long resolution) =>
        finding.Judge(resolution) switch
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
            _seen[key] = (
                keeps ? old.Worst : finding,
                keeps ? old.Time : finding.Time + _origin,
                old.Cases + finding.Cases
            );
        }

        _checker = null;
    }
}
