using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Timing;

namespace Linescan.Compiler.Targets.Pio;

/// <summary>
/// Gives each step of a pixel period to a machine, and adds what machines can and cannot do to its problem.
/// </summary>
internal sealed class MachineEvents
{
    // From the sampler's signal to the follower's first edge: the flag's own delay and the wait.
    private const int FollowerLead = 2;

    // A burst starts a tick early, to turn its bit counter round.
    private const int TicksBeforeBurst = 2;

    private const int Origin = PixelProblem.Origin;

    private readonly List<PixelEvent> _events = [];
    private readonly Setup _setup;
    private readonly int _lastTick;

    public MachineEvents(PioTarget chip, PixelProblem problem, PinPlan pins, BurstShape burst)
    {
        (Chip, Problem, Pins, Burst) = (chip, problem, pins, burst);
        (_setup, _lastTick) = (problem.Setup, problem.Grid.Ticks - 1);
        AddJump();
        if (problem.Clock is { } clock)
        {
            FallInWith(clock);
        }
        else
        {
            AddSensorEvents();
        }

        AddConverterEvents();
        TakeOverFromTransfer();
        AddSignalToFollower();
        KeepInstructionsApart();
        TransferRoom.Keep(problem);
    }

    public PioTarget Chip { get; }

    public PixelProblem Problem { get; }

    public PinPlan Pins { get; }

    public BurstShape Burst { get; }

    public IReadOnlyList<PixelEvent> All => _events;

    private void AddJump()
    {
        var jump = Problem.NewVariable();
        Problem.Confine(Origin, jump, _lastTick, _lastTick);
        _events.Add(new PixelEvent(jump, Slot.Jump));
    }

    private void AddSensorEvents()
    {
        foreach (
            var (step, variable) in _setup.Sensor.Pixel.Zip(Problem.SensorSteps, (step, variable) => (step, variable))
        )
        {
            Add(_setup.SensorPins, step, variable, Slot.Follow, Pins.Follower);
            var isSet = Add(_setup.SensorPins, step, variable, Slot.Set, Pins.Main);
            var isToggled = Add(_setup.SensorPins, step, variable, Slot.Toggle, Pins.Toggle);
            if (isSet || isToggled)
            {
                Problem.Confine(Origin, variable, 0, _lastTick - 1);
            }
        }
    }

    private void FallInWith(ClockGrid clock)
    {
        Problem.FollowClock(clock);

        // The sampler can start at any tick of the sequencer, plus the delay of one instruction.
        var latest = clock.Until(_setup.Sensor.Pixel[0].Moves[0].Rises, 0) - PixelMachines.StartTicks;
        var earliest = latest - PixelMachines.LongestInstruction + 1;
        Problem.Confine(Origin, Problem.SensorSteps[0], 0, _lastTick);
        Problem.ConfineInEachPeriod(Origin, Problem.SensorSteps[0], earliest, latest, clock.SequencerTick);
    }

    private void AddConverterEvents()
    {
        // A burst's loop makes its own edges.
        foreach (var (step, variable) in Problem.ConverterSteps.Where(placed => !placed.Step.IsBurst))
        {
            Add(_setup.ConverterPins, step, variable, Slot.Set, Pins.Main & ~_setup.SensorPixelGpios);
            Add(_setup.ConverterPins, step, variable, Slot.Side, _setup.DataClock);
        }

        _events.AddRange(
            Problem.Reads.Select(read => new PixelEvent(read.Variable, _setup.IsSerial ? Slot.Burst : Slot.Read))
        );
    }

    /// <summary>
    /// A set writes all its GPIOs, so none may come before the step that takes over what the transfer left.
    /// </summary>
    private void TakeOverFromTransfer()
    {
        var sensor = _setup.Sensor;
        var leftAway = sensor
            .Passes.DefaultIfEmpty([])
            .Aggregate(0u, (gpios, pass) => gpios | AwayFromRestAfter(sensor.Transfer.Concat(pass)));
        if ((leftAway & Pins.Main) == 0)
        {
            return;
        }

        var lead = Pins.Follower == 0 ? 0 : FollowerLead;
        Problem.Confine(Origin, Problem.SensorSteps[0], lead, lead);
        foreach (var set in _events.Where(found => found.Slot == Slot.Set))
        {
            Problem.ConfineInEachPeriod(Origin, set.Variable, lead, _lastTick);
        }
    }

    private uint AwayFromRestAfter(IEnumerable<Step> steps)
    {
        var lastMoves = steps
            .Moves()
            .Where(move => move.Kind == MoveKind.Plain)
            .GroupBy(move => move.Pin)
            .Select(moves => moves.Last());
        return _setup.SensorPins.Mask(lastMoves.Where(move => move.Rises != _setup.Rest[move.Pin]));
    }

    private void AddSignalToFollower()
    {
        var following = _events.FindAll(found => found.Slot == Slot.Follow);
        if (following.Count == 0)
        {
            return;
        }

        var signal = Problem.NewVariable();
        _events.Add(new PixelEvent(signal, Slot.Signal));
        Problem.Confine(Origin, signal, 0, _lastTick - 1);
        following.ForEach(found => Problem.Confine(signal, found.Variable, FollowerLead, Problem.Grid.Ticks));
    }

    /// <summary>The sampler runs one instruction at a time. Only sets can share one.</summary>
    private void KeepInstructionsApart()
    {
        var own = _events.FindAll(found => found.OccupiesSampler);
        for (var i = 0; i < own.Count; i++)
        {
            foreach (var other in own.Take(i).Where(other => other.Slot != Slot.Set || own[i].Slot != Slot.Set))
            {
                var (first, second) = other.Slot == Slot.Burst ? (other, own[i]) : (own[i], other);
                var (freeAfter, freeBefore) = first.Slot == Slot.Burst ? (Burst.Ticks, TicksBeforeBurst) : (1, 1);
                Problem.ConfineInEachPeriod(
                    first.Variable,
                    second.Variable,
                    freeAfter,
                    Problem.Grid.Ticks - freeBefore
                );
            }
        }
    }

    /// <summary>Returns whether the step moves any of the allowed GPIOs.</summary>
    private bool Add(WiredPart part, Step step, int variable, Slot slot, uint allowed)
    {
        var change = PinChange.Of(part, step, allowed);
        if (change.Gpios != 0 && !_events.Exists(known => known.Variable == variable && known.Slot == slot))
        {
            _events.Add(new PixelEvent(variable, slot, change));
        }

        return change.Gpios != 0;
    }
}
