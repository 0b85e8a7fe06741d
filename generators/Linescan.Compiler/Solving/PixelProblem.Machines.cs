using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;

namespace Linescan.Compiler.Solving;

// What the state machines that make the edges can and cannot do.
internal sealed partial class PixelProblem
{
    /// <summary>From the sampler's signal to the follower's first edge: the flag's own delay and the wait.</summary>
    public const int FollowerLead = 2;

    // Room for one tick of the sequencer, whose grid is chosen later.
    private const long SequencerAllowance = 300_000;

    private void PlaceOnMachines()
    {
        var jump = NewVariable();
        Between(Origin, jump, Grid.Ticks - 1, Grid.Ticks - 1);
        _events.Add(new PixelEvent(jump, Slot.Jump));
        AddSensorEvents();
        AddConverterEvents();
        TakeOverFromTransfer();

        var following = _events.Where(found => found.Slot == Slot.Follow).ToList();
        if (following.Count > 0)
        {
            var signal = NewVariable();
            _events.Add(new PixelEvent(signal, Slot.Signal));
            Between(Origin, signal, 0, Grid.Ticks - 2);
            following.ForEach(found => Between(signal, found.Variable, FollowerLead, Grid.Ticks));
        }

        var exclusive = _events.Where(found => found.Slot is not (Slot.Follow or Slot.Side)).ToList();
        for (var i = 0; i < exclusive.Count; i++)
        {
            foreach (var other in exclusive.Take(i).Where(other => other.Slot != Slot.Set || exclusive[i].Slot != Slot.Set))
            {
                var (first, second) = other.Slot == Slot.Burst ? (other, exclusive[i]) : (exclusive[i], other);
                var (after, before) = first.Slot == Slot.Burst ? (Burst.Ticks, 2) : (1, 1);
                _periodic.Add(new PeriodicRequirement(first.Variable, second.Variable, after, Grid.Ticks - before, Grid.Ticks, Reason.Host));
            }
        }
    }

    private void AddSensorEvents()
    {
        var steps = Setup.Sensor.Pixel;
        if (Clock is not null)
        {
            PlaceOnFreeClock(Clock);
            return;
        }

        for (var i = 0; i < steps.Count; i++)
        {
            AddEvent(Setup.SensorPins, steps[i], SensorSteps[i], Slot.Follow, Plan.Follower);
            if (AddEvent(Setup.SensorPins, steps[i], SensorSteps[i], Slot.Set, Plan.Main) | AddEvent(Setup.SensorPins, steps[i], SensorSteps[i], Slot.Toggle, Plan.Toggle))
            {
                Between(Origin, SensorSteps[i], 0, Grid.Ticks - 2);
            }
        }
    }

    private void SpaceEvenly(ClockGrid clock)
    {
        for (var i = 1; i < SensorSteps.Length; i++)
        {
            var held = clock.TicksAt(Setup.Sensor.Pixel[i - 1].Moves[0].Rises);
            Between(SensorSteps[i - 1], SensorSteps[i], held, held);
        }
    }

    private void PlaceOnFreeClock(ClockGrid clock)
    {
        SpaceEvenly(clock);

        // The sampler can start at any tick of the sequencer, plus the delay of one instruction.
        var latest = clock.Until(Setup.Sensor.Pixel[0].Moves[0].Rises, 0) - PixelGrid.StartTicks;
        Between(Origin, SensorSteps[0], 0, Grid.Ticks - 1);
        _periodic.Add(new PeriodicRequirement(Origin, SensorSteps[0], latest - PixelGrid.LongestInstruction + 1, latest, clock.SequencerTick, Reason.Host));
    }

    private void AddConverterEvents()
    {
        var sensorGpios = Setup.SensorPins.Mask(Setup.Sensor.Pixel.Moves());
        foreach (var (steps, variables) in _cycles)
        {
            for (var i = 0; i < steps.Count; i++)
            {
                // A burst makes its own edges. Only an SPI bus's clock, which is low between transfers, has a level to be set.
                var isMadeByBurst = IsBurst(steps[i]) && !Setup.IsSpi;
                AddEvent(Setup.ConverterPins, steps[i], variables[i], Slot.Set, isMadeByBurst ? 0 : Plan.Main & ~sensorGpios);
                AddEvent(Setup.ConverterPins, steps[i], variables[i], Slot.Side, IsBurst(steps[i]) ? 0 : Setup.DataClock);
            }
        }

        _events.AddRange(Reads.Select(read => new PixelEvent(read.Variable, Setup.IsSerial ? Slot.Burst : Slot.Read)));
    }

    private void TakeOverFromTransfer()
    {
        // A set writes all its GPIOs, so none may come before the step that takes over what the transfer left.
        var left = Setup.Sensor.Passes.DefaultIfEmpty([]).Aggregate(0u, (gpios, pass) => gpios | ChangedBy(Setup.Sensor.Transfer.Concat(pass)));
        if ((left & Plan.Main) != 0)
        {
            var lead = Plan.Follower == 0 ? 0 : FollowerLead;
            Between(Origin, SensorSteps[0], lead, lead);
            _periodic.AddRange(_events.Where(found => found.Slot == Slot.Set).Select(found => new PeriodicRequirement(Origin, found.Variable, lead, Grid.Ticks - 1, Grid.Ticks, Reason.Host)));
        }
    }

    private uint ChangedBy(IEnumerable<Step> steps) =>
        Setup.SensorPins.Mask(steps.Moves().Where(move => move.Kind == MoveKind.Plain).GroupBy(move => move.Pin).Select(moves => moves.Last()).Where(move => move.Rises != Setup.Rest[move.Pin]));

    private bool AddEvent(WiredPart part, Step step, int variable, Slot slot, uint allowed)
    {
        var gpios = part.Mask(step.Moves) & allowed;
        var added = new PixelEvent(variable, slot, gpios, part.Drive(0, step.Moves, pixel: 0), part.Drive(0, step.Moves, pixel: 1));
        if (gpios != 0 && !_events.Exists(known => known.Variable == variable && known.Slot == slot))
        {
            _events.Add(added);
        }

        return gpios != 0;
    }

    /// <summary>A maximum from a transfer edge to a pixel edge bounds how late in its period that pixel edge may come.</summary>
    private void LeaveRoomForTransfer()
    {
        if (Clock is not null || !Setup.Sensor.Limits.Any(limit => limit is IntervalLimit { Rating.Max: not null }))
        {
            return;
        }

        var (timeline, requirements) = (new Timeline(Setup.Rest), new RequirementSet());
        var last = -1;
        foreach (var step in TransferProblem.Effective(Setup.Sensor.Transfer.Concat(Setup.Sensor.Passes.Take(1).SelectMany(pass => pass)), Setup.Rest))
        {
            var variable = NewVariable();
            if (last >= 0)
            {
                _requirements.Add(Requirement.OfHost(last, variable, Grid.Tick));
            }

            timeline.AddTransfer(step, new Moment(last = variable));
        }

        var start = Requirement.OfHost(last, Origin, (Grid.Lead + 1) * Grid.Tick);
        _requirements.Add(start);
        Wishes.Add(start with { Least = start.Least + SequencerAllowance });
        timeline.AddPixels(Setup.Sensor.Pixel, [.. SensorSteps.Select(variable => new Moment(variable))], Grid.Period, 2, Stretch.Readout);
        new LimitBinder(Setup.SensorPins, Grid.Period, requirements).Bind(timeline);
        foreach (var requirement in requirements.Items.Where(requirement => !SensorSteps.Contains(requirement.From) || !SensorSteps.Contains(requirement.To)))
        {
            (requirement.Soft ? Wishes.Add : (Action<Requirement>)_requirements.Add)(requirement with { Share = 0, BelongsToTransfer = true });
            if (requirement.IsMaximum && SensorSteps.Contains(requirement.From))
            {
                Wishes.Add(requirement with { Least = requirement.Least + SequencerAllowance });
            }
        }
    }

    private void Between(int from, int to, long leastTicks, long mostTicks)
    {
        _requirements.Add(Requirement.OfHost(from, to, leastTicks * Grid.Tick));
        _requirements.Add(Requirement.OfHost(to, from, -mostTicks * Grid.Tick));
    }
}
