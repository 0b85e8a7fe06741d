using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Solving;

namespace Linescan.Compiler.Lowering;

/// <summary>The machines that run during readout: the sampler, and a follower or a free-running clock where one is needed.</summary>
internal sealed class PixelMachines
{
    /// <summary>The sampler's instructions before its loop.</summary>
    public const int OutsideLoop = 7;

    private readonly PixelSchedule _schedule;
    private readonly List<PixelEvent> _ownEvents;

    public PixelMachines(PixelSchedule schedule)
    {
        _schedule = schedule;
        _ownEvents = [.. Problem.Events.Where(found => found.Slot != Slot.Follow).OrderBy(found => schedule.InLoop(found.Variable))];
        Idle = IdleLevels();
    }

    /// <summary>The GPIO levels between readouts.</summary>
    public uint Idle { get; }

    /// <summary>The ticks before the loop's first instruction, which the instruction that leads into the loop waits.</summary>
    private int Lead => (int)Math.Min(PixelGrid.LongestInstruction - 1, Start(_ownEvents[0]));

    private PixelProblem Problem => _schedule.Problem;

    private Setup Setup => Problem.Setup;

    private PixelGrid Grid => Problem.Grid;

    public static int SizeOf(PixelSchedule schedule) => new PixelMachines(schedule).Build(pixels: 2, separatorWords: 32, startDelay: 0).Sum(machine => machine.Instructions.Count);

    /// <summary>A size that no merging of edges gets below: edges of one GPIO never share an instruction.</summary>
    public static int FewestInstructions(PixelProblem problem)
    {
        int Sets(Slot slot) => problem.Events.Where(found => found.Slot == slot).SelectMany(found => GpioWindow.Numbers(found.Gpios)).GroupBy(gpio => gpio).Select(edges => edges.Count()).DefaultIfEmpty().Max();
        var single = problem.Events.Count(found => found.Slot is Slot.Read or Slot.Toggle or Slot.Signal or Slot.Jump or Slot.Burst);
        var loop = Math.Max(single + Sets(Slot.Set), problem.Setup.IsSerial ? 0 : (int)Whole.Ceiling(problem.Grid.Ticks, PixelGrid.LongestInstruction));
        return OutsideLoop + loop + (problem.Plan.Follower == 0 ? 0 : 1 + Sets(Slot.Follow));
    }

    /// <summary>The ticks from the sequencer's go to the instruction that reports the readout done.</summary>
    public long ReadoutTicks(long pixels, int separatorWords, int startDelay) =>
        PixelGrid.StartTicks + startDelay + (pixels * Grid.Ticks) + Lead + 2 + (separatorWords * Grid.WordTicks);

    public List<MachineCode> Build(int pixels, int separatorWords, int startDelay, Sweep? sweep = null)
    {
        List<MachineCode> machines = [Sampler(pixels, separatorWords, startDelay, sweep)];
        if (sweep is not null)
        {
            machines.Add(Sweeper(machines[0], sweep));
        }

        if (Problem.Plan.Follower != 0)
        {
            machines.Add(Follower());
        }

        if (Problem.Clock is { } clock)
        {
            machines.Add(FreeClock(clock));
        }

        return machines;
    }

    private uint IdleLevels()
    {
        var converter = Setup.Converter;
        var held = converter.Hold.Concat(converter.Control is { } port ? [port.Select.Opposite] : [])
            .Concat(converter.Data.Frame is { } frame ? [new Level(converter.Data.Launch.Pin, frame.ClockIdlesHigh)] : []);
        var levels = Setup.ConverterPins.Drive(0, held.Select(level => level.Move));
        levels = _ownEvents.Aggregate(levels, (result, found) => found.Apply(result, pixel: 1));
        levels = Setup.SensorPins.Drive(levels, Setup.Rest.Select(rest => new Move(rest.Key, rest.Value)));
        return Problem.Clock is { } clock ? Setup.SensorPins.Drive(levels, Setup.Sensor.FreeClock!, clock.StartsHigh) : levels;
    }

    // A burst starts a tick early, to turn its bit counter round.
    private long Start(PixelEvent found) => _schedule.InLoop(found.Variable) - (found.Slot == Slot.Burst ? 1 : 0);

    private MachineCode Sampler(int pixels, int separatorWords, int startDelay, Sweep? sweep)
    {
        var code = new MachineCode("sampler", "Clocks the converter and reads it. Between readouts it sends the frame counter in Y.", Grid.Divider, GpioWindow.Around(Setup.DataClock))
        {
            SetWindow = GpioWindow.Around(Problem.Plan.Main),
            OutWindow = GpioWindow.Around(Problem.Plan.Toggle),
            InBase = Setup.DataWires[0].Gpios.Min(),
            OutBits = Setup.IsSerial ? SerialFrame.Clocks : 32,
            Registers = { [Operand.X] = PixelGrid.HeaderWords - 1, [Operand.Y] = FrameBuilder.FirstCounter, [Operand.Osr] = (uint)pixels - 1 },
        };
        if (sweep is { Kind: SweepKind.Open })
        {
            code.Add(Op.Lower(sweep.Flag), 1, Idle);
        }

        code.Add(Op.Jump(Condition.YCountsDown, "separator"), 1, Idle);
        code.Add(Op.Set(Operand.X, separatorWords - 1), 1, Idle, "separator");
        code.Entry = code.Instructions.Count;
        code.Add(Op.In(Operand.Y, 32), Grid.WordTicks / 2, Idle, "word");
        code.Add(Op.Jump(Condition.XCountsDown, "word"), Grid.WordTicks - (Grid.WordTicks / 2), Idle);
        code.Add(Op.Raise(Flag.ReadoutDone), 1, Idle);
        code.Add(Op.Wait(Flag.Go), 1 + startDelay, Idle);
        code.Add(Op.Move(Operand.X, Operand.Osr), 1 + Lead, Idle);
        AddLoop(code);
        return code;
    }

    private void AddLoop(MachineCode code)
    {
        var first = code.Instructions.Count;
        var slots = _ownEvents.GroupBy(Start).ToList();
        var levels = Idle;
        code.Add(Op.Nop, slots[0].Key - Lead, levels);
        for (var i = 0; i < slots.Count; i++)
        {
            levels = slots[i].Aggregate(levels, (result, found) => found.Apply(result));
            var main = slots[i].FirstOrDefault(found => found.Slot != Slot.Side);
            var ticks = i + 1 < slots.Count ? slots[i + 1].Key - slots[i].Key : 1 + Lead;
            if (main?.Slot == Slot.Burst)
            {
                AddBurst(code, levels, ticks);
                continue;
            }

            var op = main?.Slot switch
            {
                Slot.Set => Op.SetPins(code.SetWindow, levels),
                Slot.Read => Op.In(Operand.Pins, Setup.BitsPerRead),

                // The pixel count is even, so the counter is odd in even pixels.
                Slot.Toggle => Op.Move(Operand.Pins, Operand.X, inverted: (main.Even & main.Gpios) == 0),
                Slot.Signal => Op.Raise(Flag.Pixel),
                Slot.Jump => Op.Jump(Condition.XCountsDown, "pixel"),
                _ => Op.Nop,
            };
            code.Add(op, ticks, levels);
        }

        code.Instructions[first] = code.Instructions[first] with { Label = "pixel" };
    }

    // No register is free for a bit counter, so the loop counts by shifting the pixel count out of its upper, empty half.
    // Turning it round before each burst brings it back after every second pixel.
    private void AddBurst(MachineCode code, uint idle, long ticks)
    {
        var (shape, active) = (Problem.Burst, idle ^ Setup.DataClock);
        var readsOnLeadingEdge = Setup.Converter.Data.Launch.Slope == Slope.Rise != Setup.Converter.Data.Frame!.ClockIdlesHigh;
        var read = Op.In(Operand.Pins, 1);
        code.Add(Op.Mirror(Operand.Osr), 1, idle);
        code.Add(readsOnLeadingEdge ? read : Op.DiscardBit, shape.Active, active, "bit");
        code.Add(readsOnLeadingEdge ? Op.DiscardBit : read, shape.Idle - 1, idle);
        code.Add(Op.Jump(Condition.OsrNotEmpty, "bit"), 1, idle);
        code.Add(Op.Nop, ticks - 1 - shape.Ticks, idle);
    }

    /// <summary>Lies right after the sampler in the instruction memory, and wraps back into its loop.</summary>
    private MachineCode Sweeper(MachineCode sampler, Sweep sweep)
    {
        // A stalled machine repeats its side-set on every tick, so two cannot share a pin. The converter's clock stays with the sampler,
        // and this machine's side-set goes to an input, where it does nothing.
        var nowhere = new GpioWindow(sampler.InBase!.Value, sampler.Side.Count);
        var code = new MachineCode("sweeper", "Runs the sampler's pixel loop without delivering, so that the sensor's clocks go on until the next transfer.", Grid.Divider, nowhere)
        {
            SetWindow = sampler.SetWindow,
            OutWindow = sampler.OutWindow,
            OutBits = sampler.OutBits,
        };
        var loop = sampler.Instructions.FindIndex(instruction => instruction.Label == "pixel") - sampler.Instructions.Count;
        var lastPixel = (uint)(sweep.Pixels - 1);
        if (sweep.Kind == SweepKind.Chained)
        {
            // It starts at the sampler's wait for a go, two instructions before the loop.
            (code.Registers[Operand.Osr], code.WrapTarget, code.Entry) = (lastPixel, -sampler.Instructions.Count, loop - 2);
            return code;
        }

        code.Add(sweep.Kind == SweepKind.Open ? Op.WaitWhile(sweep.Flag) : Op.Wait(sweep.Flag), 1);
        if (Setup.IsSerial && sweep.Kind == SweepKind.Counted)
        {
            // A burst needs the upper half of the OSR, where a long sweep's count would lie.
            code.Add(Op.Move(Operand.X, Operand.Y), 1 + Lead);
            (code.Registers[Operand.Y], code.WrapTarget) = (lastPixel, loop);
        }
        else
        {
            // The instruction before the loop loads its counter from the OSR.
            (code.Registers[Operand.Osr], code.WrapTarget) = (lastPixel, loop - 1);
        }

        return code;
    }

    private MachineCode Follower()
    {
        var code = new MachineCode("follower", "Makes the sensor's clocks that the sampler cannot, each time it signals a pixel.", Grid.Divider) { SetWindow = GpioWindow.Around(Problem.Plan.Follower) };
        var slots = Problem.Events.Where(found => found.Slot == Slot.Follow).GroupBy(found => _schedule.Times[found.Variable]).OrderBy(slot => slot.Key).ToList();
        var woken = _schedule.Times[Problem.Events.First(found => found.Slot == Slot.Signal).Variable] + 1;
        var alternates = slots.SelectMany(slot => slot).Any(found => ((found.Even ^ found.Odd) & found.Gpios) != 0);
        var levels = Idle;
        for (var pixel = 0; pixel < (alternates ? 2 : 1); pixel++)
        {
            code.Add(Op.Wait(Flag.Pixel), slots[0].Key - woken);
            for (var i = 0; i < slots.Count; i++)
            {
                levels = slots[i].Aggregate(levels, (result, found) => found.Apply(result, pixel));
                code.Add(Op.SetPins(code.SetWindow, levels), i + 1 < slots.Count ? slots[i + 1].Key - slots[i].Key : 1);
            }
        }

        return code;
    }

    private MachineCode FreeClock(ClockGrid clock)
    {
        var code = new MachineCode("clock", "The sensor's free-running clock. The sequencer's ticks fall midway between its edges.", Grid.Divider)
        {
            SetWindow = GpioWindow.Around(Setup.FreeClock),
        };
        code.Add(Op.Nop, clock.FirstEdge);
        code.WrapTarget = code.Instructions.Count;
        code.Add(Op.SetPins(code.SetWindow, ~Idle), clock.TicksAt(!clock.StartsHigh));
        code.Add(Op.SetPins(code.SetWindow, Idle), clock.TicksAt(clock.StartsHigh));
        return code;
    }
}
