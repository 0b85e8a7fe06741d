using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;

namespace Linescan.Compiler.Timing;

/// <summary>
/// The solved times between two readouts, in the transfer's own ticks from the moment at which the host learns that the
/// last one is over.
/// </summary>
/// <param name="Problem">What was solved.</param>
/// <param name="Divider">Host cycles in such a tick.</param>
/// <param name="Times">The time of each of the problem's variables.</param>
internal sealed record TransferSchedule(TransferProblem Problem, int Divider, IReadOnlyList<long> Times)
{
    public PixelSchedule Pixel => Problem.Pixel;

    public Setup Setup => Pixel.Setup;

    /// <summary>One tick in picoseconds.</summary>
    public long Tick => Divider * Pixel.Grid.Cycle;

    /// <summary>When the readout before a second or later pass is over.</summary>
    public long Resume => Times[TransferProblem.Resume];

    /// <summary>The time of a pass's first step.</summary>
    public long FirstOfPass => Step(Problem.Steps.Count);

    public long Go => Times[TransferProblem.Go];

    public long Step(int index) => Times[TransferProblem.FirstStep + index];

    /// <summary>The time of the last step that brings a pin to a level.</summary>
    public long When(Level level) => Step(Problem.LastStepTo(level));

    /// <summary>The width of a pin's last pulse to a level.</summary>
    public long TicksAt(Level level) => When(level.Opposite) - When(level);
}

/// <summary>
/// All that the steps between two readouts must meet. Where a line has several passes, their steps share their times.
/// </summary>
internal sealed class TransferProblem
{
    public const int Origin = 0;
    public const int Go = 1;

    /// <summary>The end of the readout before a second or later pass.</summary>
    public const int Resume = 2;
    public const int FirstStep = 3;

    // A host gets a tick more there, to set up the passes or to go round to the next.
    private const int TicksBeforePass = 2;

    private readonly RequirementSet _requirements = new();

    public TransferProblem(
        PixelSchedule pixel,
        IReadOnlyList<Step> steps,
        IReadOnlyList<IReadOnlyList<Step>> passes,
        IReadOnlyDictionary<string, bool> start
    )
    {
        (Pixel, Steps, Passes, Start) = (pixel, steps, passes, start);
        Bind(new Moment(Origin), [.. steps, .. passes.FirstOrDefault() ?? []], FirstStep);
        foreach (var pass in passes.Skip(1))
        {
            Bind(new Moment(Resume), pass, FirstStep + steps.Count);
        }
    }

    public PixelSchedule Pixel { get; }

    public IReadOnlyList<Step> Steps { get; }

    public IReadOnlyList<IReadOnlyList<Step>> Passes { get; }

    /// <summary>The sensor's levels before the first step.</summary>
    public IReadOnlyDictionary<string, bool> Start { get; }

    public IReadOnlyList<Requirement> Requirements => _requirements.Items;

    public int StepCount => Steps.Count + (Passes.Count == 0 ? 0 : Passes[0].Count);

    private Setup Setup => Pixel.Setup;

    /// <summary>The variable of a pass's first step; without passes, of the last step.</summary>
    private int FirstOfPass => FirstStep + Math.Min(Steps.Count, StepCount - 1);

    /// <summary>
    /// The sensor's levels before an ordinary line's transfer. A shutter that every line needs is open by then.
    /// </summary>
    public static Dictionary<string, bool> OrdinaryStart(Setup setup) =>
        setup.Rest.With(
            setup.Shutter is { Always: true } shutter ? shutter.Drains.Select(drain => drain.Level.Opposite) : []
        );

    public static TransferProblem Ordinary(PixelSchedule pixel)
    {
        var (sensor, start) = (pixel.Setup.Sensor, OrdinaryStart(pixel.Setup));
        return new TransferProblem(pixel, Effective(sensor.Transfer, start), sensor.Passes, start);
    }

    /// <summary>The steps that make an edge, given the levels before them. Switching steps count as none.</summary>
    public static List<Step> Effective(IEnumerable<Step> steps, IReadOnlyDictionary<string, bool> start)
    {
        var levels = start.ToDictionary(level => level.Key, level => level.Value);
        var effective = new List<Step>();
        foreach (var step in steps)
        {
            var moves = step
                .Moves.Where(move => move.Kind == MoveKind.Plain && levels[move.Pin] != move.Rises)
                .ToList();
            moves.ForEach(move => levels[move.Pin] = move.Rises);
            if (moves.Count > 0)
            {
                effective.Add(new Step(moves));
            }
        }

        return effective;
    }

    public int LastStepTo(Level level) =>
        Enumerable.Range(0, Steps.Count).Last(index => Steps[index].Moves.Contains(level.Move));

    /// <summary>The hard requirements on a grid.</summary>
    public Outcome<DifferenceSystem> Constrain(int divider, IReadOnlyList<Requirement> more)
    {
        var tick = divider * Pixel.Grid.Cycle;
        var requirements = new List<Requirement>();
        for (var step = 0; step <= StepCount; step++)
        {
            var from = step == 0 ? Origin : FirstStep + step - 1;
            var to = step == StepCount ? Go : FirstStep + step;
            var ticks = Passes.Count > 0 && step == Steps.Count ? TicksBeforePass : 1;
            requirements.Add(Requirement.OfHost(from, to, ticks * tick));
        }

        requirements.Add(Requirement.OfHost(Origin, Resume, -LimitBinder.Never));
        requirements.Add(Requirement.OfHost(Resume, FirstOfPass, TicksBeforePass * tick));
        requirements.AddRange(Requirements.Where(requirement => !requirement.Soft).Concat(more));
        var system = new DifferenceSystem(FirstStep + StepCount);
        return Conflict.AddAll(system, requirements, tick) is { } conflict ? conflict : system;
    }

    public Outcome<TransferSchedule> Solve(int divider) =>
        Constrain(divider, []).Then(system => Finish(system, divider));

    /// <summary>
    /// Adds the soft limits and the recommended times that still fit, and takes the earliest solution.
    /// </summary>
    public Outcome<TransferSchedule> Finish(DifferenceSystem system, int divider)
    {
        var tick = divider * Pixel.Grid.Cycle;
        foreach (var requirement in Requirements.Where(requirement => requirement.Soft))
        {
            system.TryAtLeast(requirement.From, requirement.To, requirement.Ticks(tick));
        }

        var recommended = system.Copy();
        if (Setup.Shutter is { Style: ShutterStyle.Pulse } shutter)
        {
            // The whole transfer lies between two shutter pulses, with a few ticks for the loop around it.
            const int LoopTicks = 5;
            var betweenPulses = Units.Quantity.ToPicoseconds(shutter.Shortest) / tick;
            recommended.TryAtLeast(Go, Origin, LoopTicks - betweenPulses);
        }

        foreach (var requirement in Requirements.Where(requirement => requirement.Recommended > 0))
        {
            recommended.TryAtLeast(
                requirement.From,
                requirement.To,
                Whole.Ceiling(requirement.Least + requirement.Recommended, tick)
            );
        }

        if ((ClockLimits.Meet(this, recommended) ?? ClockLimits.Meet(this, system)) is not { } met)
        {
            var clock = Setup.Sensor.FreeClock;
            return new Failure(Rules.TimingConflict, $"the limits against {clock}", () =>
                $"the transfer's limits against the running {clock} cannot all be met."
            );
        }

        var times = met.Earliest();
        for (var variable = Go; variable < met.Count; variable++)
        {
            if (variable != Resume)
            {
                met.TryExactly(Origin, variable, times[variable]);
            }
        }

        // A later pass starts as soon after its readout as it may, so that moment alone takes its latest time.
        times[Resume] = times[FirstOfPass] - met.Least(Resume, FirstOfPass);
        return new TransferSchedule(this, divider, times);
    }

    private void Bind(Moment done, IReadOnlyList<Step> steps, int firstVariable)
    {
        var (grid, timeline) = (Pixel.Grid, new Timeline(Start));
        void AddPixels(Moment start, Stretch stretch)
        {
            if (Setup.Sensor.FreeClock is null)
            {
                timeline.AddPixels(
                    Setup.Sensor.Pixel,
                    [.. Setup.Sensor.Pixel.Select((_, step) => start.Later(Pixel.SensorStep(step) * grid.Tick))],
                    grid.Period,
                    2,
                    stretch
                );
            }
        }

        AddPixels(done.Later(-(2 * grid.Period) - (grid.Rest * grid.Tick)), Stretch.LastReadout);
        for (var i = 0; i < steps.Count; i++)
        {
            timeline.AddTransfer(steps[i], new Moment(firstVariable + i));
        }

        AddPixels(new Moment(Go, grid.Lead * grid.Tick), Stretch.Readout);
        new LimitBinder(Setup.SensorPins, grid.Period, _requirements).Bind(timeline);
    }
}
