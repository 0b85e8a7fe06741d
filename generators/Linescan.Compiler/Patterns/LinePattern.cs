using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Lowering;
using Linescan.Compiler.Solving;
using Linescan.Programs;

namespace Linescan.Compiler.Patterns;

/// <summary>Levels that last some ticks.</summary>
internal readonly record struct Hold(uint Levels, long Ticks, GpioMarks Marks = GpioMarks.None);

/// <summary>A solved line as the levels that follow one another, for hosts that play them back.</summary>
internal sealed class LinePattern(LinePlan plan)
{
    // A free-running clock goes on for this many periods at each end of a wait.
    private const int ClockedPeriods = 3;

    public LinePlan Plan { get; } = plan;

    public Setup Setup => Pixel.Problem.Setup;

    public PixelSchedule Pixel => Plan.Transfer.Problem.Pixel;

    /// <summary>Whether each exposure runs from one line's transfer to the next.</summary>
    public bool ExposesWholeLine => Plan.Exposures[0] == Plan.LineTicks * Plan.Transfer.Tick;

    /// <summary>What comes before a pass's readout. A step longer than <paramref name="longest"/> holds a wait, in which a free-running clock stops.</summary>
    public List<Hold> Transfer(int pass, long longest)
    {
        var (transfer, problem) = (Plan.Transfer, Plan.Transfer.Problem);
        var first = pass == 0 ? 0 : problem.Steps.Count;
        var steps = problem.Steps.Concat(problem.Passes.ElementAtOrDefault(pass) ?? []).ToList();
        var (holds, levels) = (new List<Hold>(), Plan.Sequence.Start);
        Add(holds, levels, pass == 0 ? 0 : transfer.Times[TransferProblem.Resume], transfer.Step(first), GpioMarks.None, longest);
        for (var i = first; i < steps.Count; i++)
        {
            levels = Setup.SensorPins.Drive(levels, steps[i].Moves);
            Add(holds, levels, transfer.Step(i), i + 1 < steps.Count ? transfer.Step(i + 1) : Plan.Readout.Go, MarksOf(i), longest);
        }

        return holds;
    }

    /// <summary>A time before the transfer in which nothing moves but a free-running clock.</summary>
    public List<Hold> Resting(long start, long end)
    {
        var holds = new List<Hold>();
        Add(holds, Plan.Sequence.Start, start, end, GpioMarks.None, longest: long.MaxValue);
        return holds;
    }

    /// <summary>Clocks the sensor for up to so many ticks before the transfer, which sweeps its register.</summary>
    public List<Hold> Sweep(long ticks)
    {
        var grid = Pixel.Grid;
        var pairs = (int)((ticks - grid.Rest) / (2 * grid.Ticks));
        if (pairs < 1 || Pixel.Problem.Clock is not null)
        {
            return Resting(-2L * Math.Max(0, pairs) * grid.Ticks, 0);
        }

        var twoPixels = TwoPixels(Plan.Readout.Idle);
        return [.. Enumerable.Repeat(twoPixels, pairs).SelectMany(holds => holds), new Hold(Plan.Sequence.Start, grid.Rest)];
    }

    /// <summary>Two pixels of the readout, from the levels that the transfer left. A serial converter's clock is part of it unless the bus makes that.</summary>
    public List<Hold> TwoPixels(uint levels)
    {
        var period = Pixel.Grid.Ticks;
        var events = Pixel.Problem.Events.SelectMany(Expand).ToLookup(entry => entry.Tick, entry => entry.Event);
        List<long> ticks = [.. events.Select(group => group.Key).Append(0).Distinct().OrderBy(tick => tick)];
        var holds = new List<Hold>();
        for (var pixel = 0; pixel < 2; pixel++)
        {
            for (var i = 0; i < ticks.Count; i++)
            {
                levels = events[ticks[i]].Aggregate(levels, (result, found) => found.Apply(result, pixel));
                holds.Add(new Hold(levels, (i + 1 < ticks.Count ? ticks[i + 1] : period) - ticks[i], events[ticks[i]].Any(found => found.Slot == Slot.Read) ? GpioMarks.Read : GpioMarks.None));
            }
        }

        return holds;
    }

    private IEnumerable<(long Tick, PixelEvent Event)> Expand(PixelEvent found)
    {
        var start = Pixel.InLoop(found.Variable);
        if (found.Slot != Slot.Burst)
        {
            yield return (start, found);
            yield break;
        }

        var (shape, idle) = (Pixel.Problem.Burst, Plan.Readout.Idle);
        var readsOnLeadingEdge = Setup.Converter.Data.Launch.Slope == Slope.Rise != Setup.Converter.Data.Frame!.ClockIdlesHigh;
        for (var clock = 0; clock < SerialFrame.Clocks && !Setup.IsSpi; clock++, start += shape.Active + shape.Idle)
        {
            yield return (start, new PixelEvent(0, readsOnLeadingEdge ? Slot.Read : Slot.Side, Setup.DataClock, ~idle, ~idle));
            yield return (start + shape.Active, new PixelEvent(0, readsOnLeadingEdge ? Slot.Side : Slot.Read, Setup.DataClock, idle, idle));
        }
    }

    private GpioMarks MarksOf(int step)
    {
        var (problem, closing) = (Plan.Transfer.Problem, Setup.Sensor.ExposureGate(Setup.Sensor.Channels[0]).Opposite);
        if (Plan.Exposures[0] == 0 || Plan.Pulses.Count > 0 || step > problem.LastStepTo(closing))
        {
            return GpioMarks.None;
        }

        var ends = step == problem.LastStepTo(closing);
        var starts = ExposesWholeLine ? ends : !ends && step == LastOpening(problem.LastStepTo(closing));
        return (ends ? GpioMarks.ExposureEnd : 0) | (starts ? GpioMarks.ExposureStart : 0);
    }

    private int LastOpening(int before) =>
        Enumerable.Range(0, before).Last(step => Plan.Transfer.Problem.Steps[step].Moves.Contains(Setup.Shutter!.Drains[0].Level.Opposite.Move));

    private void Add(List<Hold> holds, uint levels, long start, long end, GpioMarks marks, long longest)
    {
        var period = Pixel.Problem.Clock?.Period ?? 1;
        var wait = end - start > Math.Max(longest, 3 * ClockedPeriods * period) ? ((end - start) / period * period) - (2 * ClockedPeriods * period) : 0;
        var waitStart = start + (ClockedPeriods * period);
        for (var tick = start; tick < end; marks = GpioMarks.None)
        {
            var isWait = wait > 0 && tick == waitStart;
            var next = isWait ? tick + wait : Math.Min(wait > 0 && tick < waitStart ? waitStart : end, Pixel.Problem.Clock is { } clock ? tick + clock.Until(Slope.Either, tick) : end);
            var clocked = Pixel.Problem.Clock is { } running ? Setup.SensorPins.Drive(levels, Setup.Sensor.FreeClock!, running.IsHighAt(tick)) : levels;
            holds.Add(new Hold(clocked, next - tick, marks | (isWait ? GpioMarks.Wait : 0)));
            tick = next;
        }
    }
}
