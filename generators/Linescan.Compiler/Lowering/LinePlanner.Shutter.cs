using Linescan.Compiler.Definitions;
using Linescan.Compiler.Solving;

namespace Linescan.Compiler.Lowering;

// Lines in which a shutter ends part of the light's effect. Exposures are in sequencer ticks.
internal sealed partial class LinePlanner
{
    // A pulse leaves a little of the charge behind. After a long wait, one alone leaves more than a short exposure gathers.
    private const int FewestClearingPulses = 8;

    private Shutter Shutter => Setup.Shutter!;

    /// <summary>Whether no limit ties the shutter's pins to the readout, or to a clock that only runs then.</summary>
    private bool PulsesFreely => !Sensor.Limits.Any(limit =>
        limit is IntervalLimit or SteadyLimit && limit.NamedPins.Contains(Pulse.Pin)
        && (limit is SteadyLimit { While.Count: 0 } || limit.NamedPins.Any(pin => pin != Sensor.FreeClock && Sensor.Pixel.CyclesOf(pin) > 0)));

    private Level Pulse => Shutter.Drains[0].Level;

    private long PulseTicks => _transfer.When(Pulse.Opposite) - _transfer.When(Pulse);

    /// <summary>The shortest time from one shutter pulse to the next.</summary>
    private long PulsePeriod
    {
        get
        {
            var pixel = _transfer.Problem.Pixel;
            var binder = new LimitBinder(Setup.SensorPins, pixel.Grid.Period, new RequirementSet());
            var own =
                from limit in Sensor.Limits.OfType<IntervalLimit>()
                where limit.Rating.Min is not null
                from pair in limit.Pairs
                where pair.From.Pin == Pulse.Pin && pair.To.Pin == Pulse.Pin
                let least = binder.Picoseconds(limit.Rating.Min!) + (pair.From.Slope == pair.To.Slope && pair.To.Slope != Slope.Either ? 0 : binder.Loss(Pulse.Pin, Pulse.Pin))
                select Whole.Ceiling(least, Tick) + (pair.From.Slope != pair.To.Slope && pair.To.Matches(Pulse.Pin, Pulse.High, 0) ? PulseTicks : 0);
            return Whole.RoundUp(own.Append(Whole.Ceiling(Units.Quantity.ToPicoseconds(Shutter.Shortest), Tick)).Append(2 * PulseTicks).Max(), Phases);
        }
    }

    /// <summary>What the sensor adds to each exposure by itself, in picoseconds.</summary>
    private long ExtraExposure => Shutter.ExtraPixels * _transfer.Problem.Pixel.Grid.Period;

    private long ShortestPulsed => Math.Max(PulsePeriod, Whole.RoundUp(SyncTicks + _readout.Go + 3, Phases));

    private long ShortestCleared => Whole.RoundUp(PulsePeriod + _transfer.When(Pulse) - _transfer.Step(0) + 1, Phases);

    private long ShortestHeld => Whole.RoundUp(Math.Max(Sensor.Channels.Max(ExposureEnd) + 1, Whole.Ceiling(Units.Quantity.ToPicoseconds(Shutter.Shortest) - ExtraExposure, Tick)), Phases);

    /// <summary>The ticks from the transfer's first step to the end of a channel's exposure.</summary>
    private long ExposureEnd(Channel channel) => _transfer.When(Sensor.ExposureGate(channel).Opposite) - _transfer.Step(0);

    /// <summary>After the readout all drains close. Each opens again one exposure before its gate closes. A pattern makes a pulsed shutter this way too.</summary>
    private Outcome<LinePlan> Held(List<long> exposures, int pulses = 1)
    {
        var openings = Sensor.Channels
            .Select((channel, i) => (Shutter.Drains.First(drain => (drain.Channel ?? channel) == channel).Level, Lead: exposures[i] - ExposureEnd(channel)))
            .GroupBy(opening => opening.Lead, opening => opening.Level.Opposite.Move).OrderByDescending(group => group.Key).ToList();
        Step closing = new([.. Shutter.Drains.Select(drain => drain.Level.Move).Distinct()]), opening = new([Pulse.Opposite.Move]);
        var earlierPulses = Enumerable.Range(1, Math.Max(0, pulses - 1)).SelectMany(_ => new[] { closing, opening });
        var lead = TransferProblem.Effective([.. earlierPulses, closing, .. openings.Select(group => new Step([.. group.Distinct()]))], Setup.Rest);
        var problem = new TransferProblem(_transfer.Problem.Pixel, [.. lead, .. _transfer.Problem.Steps], [], Setup.Rest);
        var first = TransferProblem.FirstStep + lead.Count;

        // Each pulse is as wide as the transfer's own.
        var pulseStarts = Enumerable.Range(0, Shutter.Style == ShutterStyle.Pulse ? lead.Count / 2 : 0).Select(pulse => TransferProblem.FirstStep + (2 * pulse));
        var fixedTimes = Enumerable.Range(1, _transfer.Problem.Steps.Count - 1).Select(step => (From: first, To: first + step, Ticks: _transfer.Step(step) - _transfer.Step(0)))
            .Append((From: first, To: TransferProblem.Go, Ticks: _transfer.Go - _transfer.Step(0)))
            .Concat(openings.Select((group, i) => (From: first - openings.Count + i, To: first, Ticks: group.Key)))
            .Concat(pulseStarts.Select(start => (From: start, To: start + 1, Ticks: PulseTicks)));
        var reason = new Reason("", null, "the exposure");
        var hard = problem.Constrain(
            _transfer.Divider, [.. fixedTimes.SelectMany(time => new Requirement[] { new(time.From, time.To, time.Ticks * Tick, reason), new(time.To, time.From, -time.Ticks * Tick, reason) })]);
        if (hard.Value is not { } system)
        {
            return hard.Failure!;
        }

        // The transfer keeps its place in a free-running clock.
        var earliest = system.Least(TransferProblem.Origin, first);
        system.TryAtLeast(TransferProblem.Origin, first, earliest + Whole.Modulo(_transfer.Step(0) - earliest, Phases));
        var solved = problem.Finish(system, _transfer.Divider);
        if (solved.Value is not { } transfer)
        {
            return solved.Failure!;
        }

        var readout = new Readout(transfer);
        List<Phase> phases = [.. Sync(readout.Idle, transfer.Step(0)), .. Steps(transfer, readout.Idle, readout.Go)];
        phases.Add(Go(phases.Last().Levels, 1));
        var sequence = new Sequence(transfer.Divider, readout.Idle, phases);
        var times = exposures.ConvertAll(ticks => (ticks * Tick) + ExtraExposure);
        return Completed(new LinePlan(transfer, readout, sequence, AfterReadout(readout.Go, readout), times), readout.Go);
    }

    /// <summary>The gate pulses once every exposure, and every so many pulses a transfer takes its charge.</summary>
    private LinePlan Pulsed(long exposure, int leastPulses)
    {
        const string WaitLabel = "expose", PulseLabel = "pulse";
        var pulses = Math.Max(Math.Max(1, leastPulses), Whole.Ceiling(ShortestLineTicks, exposure) - 1);
        var (idle, loopStart) = (_readout.Idle, _readout.Go + 2);
        List<Phase> phases = [.. Sync(idle, _transfer.Step(0)), .. Steps(_transfer, idle, _readout.Go)];
        var after = phases.Last().Levels;
        phases.Add(Go(after, 2) with { Last = Op.Move(Operand.Y, Operand.Isr) });
        Phase[] repeated =
        [
            new(after, exposure - SyncTicks - loopStart) { Label = WaitLabel, Last = Op.Jump(Condition.YCountsDown, PulseLabel), Wraps = true },
            new(after, SyncTicks + _transfer.When(Pulse)) { Label = PulseLabel },
            new(Setup.SensorPins.Drive(after, Pulse.Pin, Pulse.High), PulseTicks),
            new(after, loopStart - _transfer.When(Pulse.Opposite)) { Last = Op.Jump(Condition.Always, WaitLabel) },
        ];
        phases.AddRange(repeated.Select(phase => phase with { DuringReadout = true }));
        return new LinePlan(_transfer, _readout, Repeating(phases, pulses), (pulses + 1) * exposure, [.. Sensor.Channels.Select(_ => exposure * Tick)])
        {
            Pulses = [new PulseTrain(_transfer.When(Pulse) + exposure, exposure, pulses, PulseTicks)],
            SpareTicks = ((pulses + 1) * exposure) - BusyTicks,
            LinkSlackTicks = ((pulses + 1) * exposure) - BusyTicks,
        };
    }

    /// <summary>
    /// The same pulses on a bus that must pause once a line. Where the pause fits between two of them, none is missed.
    /// Otherwise a few come again before the transfer, to clear what gathered in the pause.
    /// </summary>
    private LinePlan? PulsedOnBus(long exposure, int leastPulses)
    {
        var grid = _transfer.Problem.Pixel.Grid;
        var gap = Whole.Ceiling(Units.Quantity.ToPicoseconds(Setup.Rig.Host.Spi!.Gap), Tick);
        var (ownPulse, readoutEnd) = (_transfer.When(Pulse), _readout.Go + _readout.Ticks - gap);

        // The bus starts up to two pixels before the first pulse, and runs on for up to three after the last.
        var pause = gap + (5L * grid.Ticks);
        var missesNone = exposure >= pause + PulseTicks;
        var after = (readoutEnd - ownPulse) / exposure;
        if (missesNone && ownPulse + ((after + 1) * exposure) < readoutEnd + pause)
        {
            after++;
        }

        var before = missesNone ? Math.Max(1, leastPulses - after) : Math.Max(FewestClearingPulses, leastPulses);
        var end = Math.Max(readoutEnd, ownPulse + (after * exposure) + PulseTicks);
        var ticks = Whole.RoundUp(end + pause - ownPulse, exposure) + (before * exposure);
        if (ticks < ShortestLineTicks || Patterns.SpiLowering.WhyTooLong(Setup, grid, 0, (before * exposure) + end + (2 * grid.Ticks)) is not null)
        {
            return null;
        }

        return new LinePlan(_transfer, _readout, new Sequence(_transfer.Divider, _readout.Idle, []), ticks, [.. Sensor.Channels.Select(_ => exposure * Tick)])
        {
            Pulses = [new PulseTrain(ownPulse - (before * exposure), exposure, before, PulseTicks), new PulseTrain(ownPulse + exposure, exposure, after, PulseTicks)],
        };
    }

    /// <summary>After the readout the gate pulses as fast as it may. The exposure runs from the last pulse to the transfer.</summary>
    private LinePlan Cleared(long exposure, int pulses)
    {
        const string ClearLabel = "clear";
        var (idle, gap) = (_readout.Idle, PulsePeriod - PulseTicks);
        var (start, wait) = (2 + Whole.Modulo(_transfer.When(Pulse), Phases), exposure - gap - (_transfer.When(Pulse.Opposite) - _transfer.Step(0)));
        List<Phase> phases =
        [
            .. Sync(idle, start, Op.Move(Operand.Y, Operand.Isr)),
            new(Setup.SensorPins.Drive(idle, Pulse.Pin, Pulse.High), PulseTicks) { Label = ClearLabel },
            new(idle, gap) { Last = Op.Jump(Condition.YCountsDown, ClearLabel) },
            new(idle, wait),
            .. Steps(_transfer, idle, _readout.Go),
        ];
        phases.Add(Go(phases.Last().Levels, 1));
        var go = start + (pulses * PulsePeriod) + wait + _readout.Go - _transfer.Step(0);
        var plan = new LinePlan(_transfer, _readout, Repeating(phases, pulses - 1), AfterReadout(go, _readout), [.. Sensor.Channels.Select(_ => exposure * Tick)])
        {
            Pulses = [new PulseTrain(start - (go - _readout.Go), PulsePeriod, pulses, PulseTicks)],
        };
        return Completed(plan, go);
    }

    private long AfterReadout(long go, Readout readout) => Whole.RoundUp(SyncTicks + go + readout.Ticks, Phases);

    private Sequence Repeating(List<Phase> phases, long count) =>
        new(_transfer.Divider, _readout.Idle, phases) { Registers = new Dictionary<Operand, uint> { [Operand.Y] = 0, [Operand.Isr] = (uint)count } };
}
