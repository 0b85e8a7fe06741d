using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Planning;
using Linescan.Compiler.Timing;
using Linescan.Programs;

namespace Linescan.Compiler.Targets.Played;

/// <summary>Levels that last some ticks, and what the host does besides.</summary>
internal readonly record struct Beat(uint Levels, long Ticks, GpioMarks Marks = GpioMarks.None);

/// <summary>What happens at a tick of the pixel period.</summary>
internal readonly record struct PatternEvent(long Tick, PinChange Change, bool Reads = false);

/// <summary>A line as the levels that follow one another, with every edge of a free-running clock spelt out.</summary>
/// <param name="plan">The line.</param>
/// <param name="readEvents">
/// How the host reads the converter in each pixel, with any clock pulses that it makes for that.
/// </param>
internal sealed class LinePattern(LinePlan plan, IEnumerable<PatternEvent> readEvents)
{
    // A free-running clock goes on for this many periods at each end of a wait.
    private const int ClockedPeriods = 3;

    private readonly Setup _setup = plan.Setup;
    private readonly PixelSchedule _pixel = plan.Pixel;

    public LinePlan Plan => plan;

    /// <summary>
    /// What comes before a pass's readout. A step longer than <paramref name="longest"/> holds a wait, in which a
    /// free-running clock stops.
    /// </summary>
    public List<Beat> Transfer(int pass, long longest)
    {
        var passes = plan.Segments.OfType<Passes>().SingleOrDefault();
        var wait = plan.Segments.OfType<Wait>().Single();
        List<Hold> holds =
            pass == 0
                ? [new Hold(wait.Levels, wait.Ticks), .. plan.Segments.OfType<Hold>()]
                : [new Hold(wait.Levels, passes!.Lead)];
        holds.AddRange(passes?.Each[pass] ?? []);

        var beats = new List<Beat>();
        var start = pass == 0 ? 0 : plan.Transfer.Resume;
        foreach (var hold in holds)
        {
            var marks =
                (hold.EndsExposure ? GpioMarks.ExposureEnd : 0) | (hold.StartsExposure ? GpioMarks.ExposureStart : 0);
            beats.AddRange(WithClock(hold.Levels, start, start + hold.Ticks, marks, longest));
            start += hold.Ticks;
        }

        return beats;
    }

    /// <summary>A time before the transfer in which nothing moves but a free-running clock.</summary>
    public List<Beat> Resting(long ticks) =>
        [.. WithClock(plan.StartLevels, -ticks, 0, GpioMarks.None, longest: long.MaxValue)];

    /// <summary>Clocks the sensor for up to so many ticks before the transfer, which sweeps its register.</summary>
    public List<Beat> Sweep(long ticks)
    {
        var grid = _pixel.Grid;
        var pairs = (int)Math.Max(0, (ticks - grid.Rest) / (2 * grid.Ticks));
        if (pairs == 0 || _pixel.Clock is not null)
        {
            return Resting(2L * pairs * grid.Ticks);
        }

        return
        [
            .. Enumerable.Repeat(TwoPixels(), pairs).SelectMany(beats => beats),
            new Beat(plan.StartLevels, grid.Rest),
        ];
    }

    /// <summary>Two pixels of the readout, which bring an alternating clock back to its level.</summary>
    public List<Beat> TwoPixels()
    {
        var events = SensorEvents()
            .Concat(_pixel.ConverterChanges().Select(step => new PatternEvent(step.Tick, step.Change)))
            .Concat(readEvents)
            .ToLookup(found => found.Tick);
        List<long> starts = [.. events.Select(together => together.Key).Append(0).Distinct().OrderBy(tick => tick)];
        List<long> ends = [.. starts.Skip(1), _pixel.Grid.Ticks];
        var (beats, levels) = (new List<Beat>(), plan.Readout.Idle);
        for (var pixel = 0; pixel < 2; pixel++)
        {
            for (var i = 0; i < starts.Count; i++)
            {
                var together = events[starts[i]];
                levels = together.Aggregate(levels, (result, found) => found.Change.Apply(result, pixel));
                beats.Add(
                    new Beat(
                        levels,
                        ends[i] - starts[i],
                        together.Any(found => found.Reads) ? GpioMarks.Read : GpioMarks.None
                    )
                );
            }
        }

        return beats;
    }

    private IEnumerable<PatternEvent> SensorEvents() =>
        _setup
            .Sensor.Pixel.Zip(_pixel.Problem.SensorSteps, (step, variable) =>
                new PatternEvent(_pixel.InLoop(variable), PinChange.Of(_setup.SensorPins, step))
            )
            .Where(found => found.Change.Gpios != 0);

    /// <summary>
    /// Cuts a stretch at each edge of a free-running clock. The middle of a long one becomes a wait of whole periods.
    /// </summary>
    private IEnumerable<Beat> WithClock(uint levels, long start, long end, GpioMarks marks, long longest)
    {
        var clock = _pixel.Clock;
        var period = clock?.Period ?? 1;
        var clockedTicks = ClockedPeriods * period;
        var isLong = end - start > Math.Max(longest, 3 * clockedTicks);
        var waitStart = start + clockedTicks;
        var waitTicks = ((end - start) / period * period) - (2 * clockedTicks);
        for (var tick = start; tick < end; marks = GpioMarks.None)
        {
            var isWait = isLong && tick == waitStart;
            var stop = isLong && tick < waitStart ? waitStart : end;
            var nextEdge = clock is null ? end : tick + clock.Until(Slope.Either, tick);
            var next = isWait ? tick + waitTicks : Math.Min(stop, nextEdge);
            var clocked = clock is null
                ? levels
                : _setup.SensorPins.Drive(levels, _setup.Sensor.FreeClock!, clock.IsHighAt(tick));
            yield return new Beat(clocked, next - tick, marks | (isWait ? GpioMarks.Wait : 0));
            tick = next;
        }
    }
}
