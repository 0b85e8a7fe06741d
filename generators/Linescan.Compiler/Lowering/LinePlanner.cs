using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Solving;

namespace Linescan.Compiler.Lowering;

/// <summary>Lays out a line around a solved transfer, for whatever exposure is asked.</summary>
internal sealed partial class LinePlanner
{
    private const string PassLabel = "pass";

    // A line is made longer by a minute at most. A limit that asks for more is reported as broken.
    private const long LongestShortfall = 60_000_000_000_000;

    private static readonly Sequence NoSequence = new(0, 0, []);

    private readonly TransferSchedule _transfer;
    private readonly Readout _readout;
    private long? _shortestLineTicks;

    public LinePlanner(TransferSchedule transfer) => (_transfer, _readout) = (transfer, new Readout(transfer));

    public long Tick => _transfer.Tick;

    public int ReadoutPixels => _readout.Frame.Pixels;

    /// <summary>The shortest line in which no shutter is used.</summary>
    public long ShortestLineTicks => _shortestLineTicks ??= Whole.RoundUp(BusyTicks + ShortfallOf(new LinePlan(_transfer, _readout, NoSequence, BusyTicks, [])), LineMultiple);

    /// <summary>What transfer and readout take. It has a tick to spare, so that the sequencer alone sets the period.</summary>
    private long BusyTicks => Sensor.Passes.Count == 0
        ? SyncTicks + _readout.Go + _readout.Ticks + 1
        : FirstOfPass + (Sensor.Passes.Count * (_readout.Go - FirstOfPass + _readout.Ticks + PassLead));

    private Setup Setup => _transfer.Problem.Pixel.Problem.Setup;

    private SensorMode Sensor => Setup.Sensor;

    /// <summary>Lines and exposures are multiples of this many ticks, so that each edge keeps its place in a free-running clock.</summary>
    private int Phases => _transfer.Problem.Pixel.Problem.Clock?.Phases ?? 1;

    /// <summary>The ticks before time 0 in which the sequencer waits for a trigger and finds its place in that clock.</summary>
    private int SyncTicks => Setup.IsPio ? Phases - 1 + (IsTriggered ? 1 : 0) : 0;

    private bool IsTriggered => Setup.Rig.Trigger is not null;

    /// <summary>A whole line is a multiple of this, so that a motor's steps divide it too.</summary>
    private int LineMultiple => Phases * (Setup.StepGpio == 0 ? 1 : Setup.Rig.Motor!.StepsPerLine);

    private long FirstOfPass => _transfer.Step(_transfer.Problem.Steps.Count);

    private long PassLead => FirstOfPass - _transfer.Times[TransferProblem.Resume];

    /// <summary>The transfer of an ordinary line. A shutter that every line needs is open before it.</summary>
    public static TransferProblem Problem(PixelSchedule pixel)
    {
        var setup = pixel.Problem.Setup;
        var start = setup.Rest.With(setup.Shutter is { Always: true } shutter ? shutter.Drains.Select(drain => drain.Level.Opposite) : []);
        return new TransferProblem(pixel, TransferProblem.Effective(setup.Sensor.Transfer, start), setup.Sensor.Passes, start);
    }

    public Outcome<LinePlan> WholeLine(long ticks)
    {
        var exposures = Sensor.Channels.Select(_ => ticks * Tick).ToList();
        if (Sensor.Passes.Count > 0 && Setup.IsPio)
        {
            return InPasses(ticks - BusyTicks) is { } table ? new LinePlan(_transfer, _readout, table, ticks, exposures) { SpareTicks = ticks - BusyTicks }
                : new Failure(Rules.GpiosApart, "the wiring", () => "the levels of all passes must fit in 32 bits. Put the pins that they move on neighbouring GPIOs, clocks first, with gates that rest low at the GPIO.");
        }

        List<Phase> phases = [.. Sync(_readout.Idle, _transfer.Step(0)), .. Steps(_transfer, _readout.Idle, _readout.Go)];
        phases.Add(Go(phases.Last().Levels, ticks - SyncTicks - _readout.Go));
        return new LinePlan(_transfer, _readout, new Sequence(_transfer.Divider, _readout.Idle, phases), ticks, exposures) { SpareTicks = ticks - BusyTicks, LinkSlackTicks = ticks - BusyTicks };
    }

    public SweepPlanner SweepsOf(LinePlan plan) => new(plan, _transfer.Step(0));

    /// <summary>One transfer in which the mode pins change as the datasheet says, then readouts without end.</summary>
    public Outcome<LinePlan> Switching(ModeSwitch change)
    {
        var solved = change.Problem.Solve(_transfer.Divider);
        if (solved.Value is not { } transfer)
        {
            return solved.Failure!;
        }

        var (readout, levels) = (new Readout(transfer), Setup.SensorPins.Drive(_readout.Idle, change.Before.Select(level => level.Move)));

        // No readout comes before it, so only a free-running clock needs waiting for.
        List<Phase> phases = [.. Setup.IsPio && Phases > 1 ? Sync(levels, transfer.Step(0)).Where(phase => phase.First != Op.Wait(Flag.Trigger)) : [], .. Steps(transfer, levels, readout.Go)];
        phases.Add(Go(phases.Last().Levels, 1) with { IsWrapTarget = true });
        return new LinePlan(transfer, readout, new Sequence(transfer.Divider, levels, phases), readout.Ticks + 1, [.. Sensor.Channels.Select(_ => 0L)]);
    }

    /// <summary>The ticks that a line lacks for a limit which reaches into the next one.</summary>
    private long ShortfallOf(LinePlan plan) => Whole.RoundUp(Whole.Ceiling(Math.Min(plan.MeasureLimits().Shortfall, LongestShortfall), Tick), Phases);

    /// <summary>Makes a line that ends with its readout wait for such limits, and notes the time that it has to spare.</summary>
    private LinePlan Completed(LinePlan plan, long go)
    {
        var shortfall = ShortfallOf(plan);
        var ticks = plan.LineTicks + shortfall;
        var phases = plan.Sequence.Phases.ToList();
        if (shortfall > 0)
        {
            phases[phases.Count - 1] = phases.Last() with { Ticks = ticks - SyncTicks - go };
        }

        return plan with { Sequence = plan.Sequence with { Phases = phases }, LineTicks = ticks, SpareTicks = ticks - BusyTicks, ExposesAfterReadout = true };
    }

    private static Phase Go(uint levels, long ticks) => new(levels, ticks) { First = Op.Raise(Flag.Go), DuringReadout = true };

    /// <summary>Waits for the end of the readout, and lasts until a time.</summary>
    private IEnumerable<Phase> Sync(uint levels, long until, Op? last = null)
    {
        var clock = Op.WaitForGpio(GpioWindow.Around(Setup.FreeClock).Base, (levels & Setup.FreeClock) != 0);
        List<Op> waits = [Op.Wait(Flag.ReadoutDone), .. IsTriggered ? [Op.Wait(Flag.Trigger)] : Array.Empty<Op>(), .. Setup.IsPio && Phases > 1 ? [clock] : Array.Empty<Op>()];
        return waits.Select((wait, i) => i + 1 < waits.Count ? new Phase(levels, 1) { First = wait } : new Phase(levels, until) { First = wait, Last = last });
    }

    private IEnumerable<Phase> Steps(TransferSchedule transfer, uint levels, long until)
    {
        var steps = transfer.Problem.Steps;
        for (var i = 0; i < steps.Count; i++)
        {
            levels = Setup.SensorPins.Drive(levels, steps[i].Moves);
            var ticks = (i + 1 < steps.Count ? transfer.Step(i + 1) : until) - transfer.Step(i);
            yield return new Phase(levels, ticks) { InTransfer = i >= steps.Count - _transfer.Problem.Steps.Count };
        }
    }

    // The passes differ only in their levels, which one loop shifts out of a register. Bits that are 0 in every pass are left out.
    private Sequence? InPasses(long extraTicks)
    {
        var window = GpioWindow.Around(Setup.SensorPins.Mask(Sensor.Passes.SelectMany(Definitions.Steps.Moves)));
        List<Phase> phases = [new(_readout.Idle, _transfer.Step(0) + extraTicks) { First = IsTriggered ? Op.Wait(Flag.Trigger) : null }, .. Steps(_transfer, _readout.Idle, FirstOfPass)];
        var before = phases.Last().Levels;
        phases[phases.Count - 1] = phases.Last() with { Last = Op.Move(Operand.Osr, Operand.Isr) };

        uint LevelsAfter(int pass, int step) => Setup.SensorPins.Drive(pass == 0 ? before : _readout.Idle, Sensor.Passes[pass].Take(step + 1).Moves());
        var (passes, steps) = (Enumerable.Range(0, Sensor.Passes.Count).ToList(), Enumerable.Range(0, Sensor.Passes[0].Count).ToList());
        var widths = steps.ConvertAll(step => GpioWindow.Around(passes.Aggregate(1u, (all, pass) => all | (uint)window.ValueOf(LevelsAfter(pass, step)))).Count);
        var (table, bits) = (0UL, 0);
        foreach (var (pass, step) in passes.SelectMany(_ => steps, (pass, step) => (pass, step)))
        {
            table |= (ulong)window.ValueOf(LevelsAfter(pass, step)) << Math.Min(bits, 32);
            bits += widths[step];
        }

        long Time(int step) => step < steps.Count ? _transfer.Step(_transfer.Problem.Steps.Count + step) : _readout.Go;
        phases.AddRange(steps.Select(step => new Phase(LevelsAfter(0, step), Time(step + 1) - Time(step)) { First = Op.OutToPins(widths[step]), Label = step == 0 ? PassLabel : null }));
        phases.Add(Go(phases.Last().Levels, 1));
        phases.Add(new Phase(phases.Last().Levels, PassLead) { First = Op.Wait(Flag.ReadoutDone), Last = Op.Jump(Condition.OsrNotEmpty, PassLabel), IsEntry = true });
        return bits > 32 ? null : new Sequence(_transfer.Divider, _readout.Idle, phases)
        {
            Table = (window, bits),
            Registers = new Dictionary<Operand, uint> { [Operand.Isr] = (uint)table, [Operand.Osr] = (uint)table },
        };
    }
}
