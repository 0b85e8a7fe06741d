using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Timing;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Planning;

/// <summary>
/// Lines in which extra pulses of a gate empty the photodiodes. Exposures are in the transfer's ticks.
/// </summary>
internal sealed class PulsedLines(LineBudget budget, Shutter shutter)
{
    /// <summary>
    /// A pulse leaves a little of the charge behind. After a long wait, one alone leaves more than a short exposure
    /// gathers.
    /// </summary>
    public const int FewestClearingPulses = 8;

    /// <summary>What a host gets to set up a loop of pulses.</summary>
    public const int LoopSetUpTicks = 2;

    // A stream starts up to two pixels before its first pulse, and runs on for up to three after its last.
    private const int PixelsBeforePulses = 2;
    private const int PixelsAfterPulses = 3;

    private readonly Setup _setup = budget.Setup;
    private readonly TransferSchedule _transfer = budget.Transfer;
    private readonly Readout _readout = budget.Readout;
    private readonly Level _pulse = shutter.Drains[0].Level;

    /// <summary>Whether no limit ties the gate to the readout, or to a clock that only runs then.</summary>
    public bool MayPulseAtAnyTime => !_setup.Sensor.Limits.Any(TiesGateToReadout);

    /// <summary>The shortest exposure of <see cref="Evenly"/>: a whole transfer lies between two pulses.</summary>
    public long ShortestEvenTicks =>
        Math.Max(
            ShortestPeriod(),
            Whole.RoundUp(budget.SyncTicks + _readout.Go + LoopSetUpTicks + 1, budget.ClockTicks)
        );

    public long ShortestClearedTicks =>
        Whole.RoundUp(ShortestPeriod() + OwnPulse - _transfer.Step(0) + 1, budget.ClockTicks);

    /// <summary>When the transfer's own pulse starts.</summary>
    private long OwnPulse => _transfer.When(_pulse);

    private long Width => _transfer.TicksAt(_pulse);

    /// <summary>The gate pulses once every exposure, and every so many pulses a transfer takes its charge.</summary>
    public LinePlan Evenly(long exposure, int leastPulses)
    {
        var toSpanLine = Whole.Ceiling(budget.ShortestLineTicks, exposure) - 1;
        var count = Math.Max(Math.Max(1, leastPulses), toSpanLine);
        var lineTicks = (count + 1) * exposure;
        List<Segment> segments = [.. TransferAndStart(), PulsesAfterOwn(exposure, count)];
        return Pulsed(segments, lineTicks, exposure) with { SpareTicks = lineTicks - budget.BusyTicks };
    }

    /// <summary>
    /// The same pulses on a host that must pause once a line. Where the pause fits between two of them, none is missed.
    /// Otherwise a few come again before the transfer, to clear what gathered in the pause. Null if the host cannot
    /// play that much at once.
    /// </summary>
    public LinePlan? AroundPause(LinePause pause, long exposure, int leastPulses)
    {
        long pixelTicks = _transfer.Pixel.Grid.Ticks;
        var readoutEnd = _readout.Go + _readout.Ticks - pause.Ticks;
        var stillTicks = pause.Ticks + ((PixelsBeforePulses + PixelsAfterPulses) * pixelTicks);
        var missesNone = exposure >= stillTicks + Width;

        var after = (readoutEnd - OwnPulse) / exposure;
        var nextFallsInPause = OwnPulse + ((after + 1) * exposure) < readoutEnd + stillTicks;
        after += missesNone && nextFallsInPause ? 1 : 0;
        var before = missesNone ? Math.Max(1, leastPulses - after) : Math.Max(FewestClearingPulses, leastPulses);

        var trailing = PulsesAfterOwn(exposure, after);
        var leading = new Repeat(OwnPulse - (before * exposure), exposure, before, Width);
        var end = Math.Max(readoutEnd, trailing.End);
        var lineTicks = Whole.RoundUp(end + stillTicks - OwnPulse, exposure) + (before * exposure);
        var runTicks = (PixelsBeforePulses * pixelTicks) + (before * exposure) + end;
        var works = lineTicks >= budget.ShortestLineTicks && runTicks <= pause.LongestRun;
        return works ? Pulsed([leading, .. TransferAndStart(), trailing], lineTicks, exposure) : null;
    }

    /// <summary>
    /// After the readout the gate pulses as fast as it may. The exposure runs from the last pulse to the transfer.
    /// </summary>
    public LinePlan Cleared(long exposure, int count)
    {
        var period = ShortestPeriod();

        // The pulses keep the transfer's own place in a free-running clock.
        var firstPulse = LoopSetUpTicks + Whole.Modulo(OwnPulse, budget.ClockTicks);
        var exposedInLastPeriod = period - Width;
        var exposedInTransfer = OwnPulse + Width - _transfer.Step(0);
        var waitTicks = exposure - exposedInLastPeriod - exposedInTransfer;
        var transferOrigin = firstPulse + (count * period) + waitTicks - _transfer.Step(0);
        List<Segment> segments =
        [
            new Wait(_readout.Idle, firstPulse),
            new Repeat(firstPulse - transferOrigin, period, count, Width),
            new Hold(_readout.Idle, waitTicks),
            .. budget.HoldsOf(_transfer, _readout.Idle, _readout.Go),
        ];
        return budget.EndingWithReadout(
            LineKind.Cleared,
            _transfer,
            _readout,
            segments,
            transferOrigin + _readout.Go,
            budget.InEachChannel(exposure)
        );
    }

    private LinePlan Pulsed(List<Segment> segments, long lineTicks, long exposure) =>
        new(LineKind.Pulsed, _transfer, _readout, segments, lineTicks, budget.InEachChannel(exposure));

    private Repeat PulsesAfterOwn(long exposure, long count) => new(OwnPulse + exposure, exposure, count, Width);

    private List<Segment> TransferAndStart()
    {
        var holds = budget.HoldsOf(_transfer, _readout.Idle, _readout.Go);
        return
        [
            new Wait(_readout.Idle, _transfer.Step(0)),
            .. holds,
            new StartReadout(holds.Last().Levels, LoopSetUpTicks),
        ];
    }

    private bool TiesGateToReadout(Limit limit)
    {
        bool RunsOnlyInReadout(string pin) => pin != _setup.Sensor.FreeClock && _setup.Sensor.Pixel.CyclesOf(pin) > 0;
        var namesGate = limit is IntervalLimit or SteadyLimit && limit.NamedPins.Contains(_pulse.Pin);
        return namesGate && (limit is SteadyLimit { While.Count: 0 } || limit.NamedPins.Any(RunsOnlyInReadout));
    }

    /// <summary>The shortest time from one pulse to the next.</summary>
    private long ShortestPeriod()
    {
        var binder = new LimitBinder(_setup.SensorPins, _transfer.Pixel.Grid.Period, new RequirementSet());
        long PeriodNeededBy(Bound min, Edge from, Edge to)
        {
            var isWholePeriod = from.Slope == to.Slope && to.Slope != Slope.Either;
            var isGap = from.Slope != to.Slope && to.Matches(_pulse.Pin, _pulse.High, ordinal: 0);
            var least = binder.Picoseconds(min) + (isWholePeriod ? 0 : binder.Loss(_pulse.Pin, _pulse.Pin));
            return Whole.Ceiling(least, budget.Tick) + (isGap ? Width : 0);
        }

        var byLimits =
            from limit in _setup.Sensor.Limits.OfType<IntervalLimit>()
            where limit.Rating.Min is not null
            from pair in limit.Pairs
            where pair.From.Pin == _pulse.Pin && pair.To.Pin == _pulse.Pin
            select PeriodNeededBy(limit.Rating.Min!, pair.From, pair.To);
        var byShutter = Whole.Ceiling(Quantity.ToPicoseconds(shutter.Shortest), budget.Tick);
        return Whole.RoundUp(byLimits.Append(byShutter).Append(2 * Width).Max(), budget.ClockTicks);
    }
}
