using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;

namespace Linescan.Compiler.Solving;

/// <summary>All that one pixel period must meet, as requirements on the times of the sensor's and the converter's steps.</summary>
internal sealed partial class PixelProblem
{
    public const int Origin = 0;

    // Two whole pixels between a first and a last one show every pair of neighbouring edges, alternating ones too.
    private const int PixelsShown = 4;

    private readonly RequirementSet _requirements = new();
    private readonly List<PeriodicRequirement> _periodic = [];
    private readonly List<PixelEvent> _events = [];
    private readonly List<(IReadOnlyList<Step> Steps, int[] Variables)> _cycles = [];
    private readonly Timeline _sensor;
    private readonly List<Timeline> _converter = [];

    public PixelProblem(Setup setup, PixelGrid grid, PinPlan plan, BurstShape burst, ClockGrid? clock)
    {
        (Setup, Grid, Plan, Burst, Clock) = (setup, grid, plan, burst, clock);
        SensorSteps = [.. setup.Sensor.Pixel.Select(_ => NewVariable())];
        _sensor = new Timeline(setup.Rest);
        AddCycle(setup.SensorPins, setup.Sensor.Pixel, SensorSteps, _sensor);
        foreach (var steps in setup.Converter.Cycles)
        {
            AddConverterCycle(steps);
        }

        PhaseHalves = FindPhaseHalves();
        KeepPhasesOpposite();
        KeepEdgesApart();
        SampleInsideWindows();
        ReadSettledData();
        LockSharedGpios();
        (grid.IsPattern ? PlaceInPattern : (Action)PlaceOnMachines)();
        LeaveRoomForTransfer();
    }

    public Setup Setup { get; }

    public PixelGrid Grid { get; }

    public PinPlan Plan { get; }

    public BurstShape Burst { get; }

    public ClockGrid? Clock { get; }

    public int VariableCount { get; private set; } = 1;

    public int[] SensorSteps { get; }

    public IReadOnlyList<Requirement> Requirements => _requirements.Items;

    /// <summary>Requirements that are dropped without a word where they leave no solution.</summary>
    public List<Requirement> Wishes { get; } = [];

    public IReadOnlyList<PeriodicRequirement> Periodic => _periodic;

    public IReadOnlyList<PixelEvent> Events => _events;

    /// <summary>The high and low times of the register's clock. There are none if it moves once a pixel, which is even by itself.</summary>
    public IReadOnlyList<ClockHalf> PhaseHalves { get; }

    private int NewVariable() => VariableCount++;

    private void AddCycle(WiredPart part, IReadOnlyList<Step> steps, int[] variables, Timeline timeline)
    {
        // An SPI clock never stops: the burst is its sixteen falling edges that follow the one which latched the select.
        var burst = Setup.IsSpi ? (Active: SpiHalfPeriod, Idle: SpiHalfPeriod) : (Active: Burst.Active * Grid.Tick, Idle: Burst.Idle * Grid.Tick);
        var (burstOffset, burstLength) = Setup.Rig.Host.Spi is { } spi
            ? ((2 * SpiHalfPeriod) - Units.Quantity.ToPicoseconds(spi.LatchDelay.Most), 2 * SpiHalfPeriod * (SerialFrame.Clocks - 1))
            : (0, (Burst.Ticks - Burst.Idle) * Grid.Tick);
        var moments = variables.Select((variable, i) => new Moment(variable, IsBurst(steps[i]) ? burstOffset : 0)).ToList();
        var order = Reason.Order(part.Mode);
        for (var i = 0; i < steps.Count; i++)
        {
            var wraps = i + 1 == steps.Count;
            var reason = wraps ? new Reason(part.Mode.PartName, null, $"the pixel period of {Units.Quantity.Picoseconds(Grid.Period)}") : order;
            Require(moments[i], moments[wraps ? 0 : i + 1], (IsBurst(steps[i]) ? burstLength : 0) - (wraps ? Grid.Period : 0), reason, requirement => requirement with { Enough = 2 });
        }

        timeline.AddPixels(steps, moments, Grid.Period, PixelsShown, Stretch.Readout, burst);
        new LimitBinder(part, Grid.Period, _requirements).Bind(timeline);
    }

    private void AddConverterCycle(IReadOnlyList<Step> steps)
    {
        int VariableOf(Step step) => _cycles.Count > 0 && _cycles[0].Steps.IndexOf(known => known.Moves.Contains(step.Moves[0])) is >= 0 and var same ? _cycles[0].Variables[same] : NewVariable();
        var last = Origin;
        int[] variables = [.. steps.Select(step => last = Setup.IsSpi && IsBurst(step) ? last : VariableOf(step))];
        var levels = Setup.Converter.Hold.ToDictionary(level => level.Pin, level => level.High);
        foreach (var move in Setup.Converter.Cycles.SelectMany(Steps.Moves).Concat(steps.Moves()))
        {
            levels[move.Pin] = move.Kind == MoveKind.Burst ? Setup.Converter.Data.Frame!.ClockIdlesHigh : move.Rises;
        }

        _cycles.Add((steps, variables));
        _converter.Add(new Timeline(levels));
        AddCycle(Setup.ConverterPins, steps, variables, _converter.Last());
    }

    private static bool IsBurst(Step step) => step.Moves[0].Kind == MoveKind.Burst;

    private List<ClockHalf> FindPhaseHalves()
    {
        var steps = Setup.Sensor.Pixel;
        var phase = Setup.Sensor.Charge.Phases.FirstOrDefault();
        var edges = SensorSteps.Where((_, step) => steps[step].Moves.Any(move => move.Pin == phase)).ToList();
        ClockHalf HalfFrom(int edge, int index) => index + 1 < edges.Count
            ? new ClockHalf(edge, edges[index + 1], Grid.Ticks / edges.Count, 0)
            : new ClockHalf(edge, edges[0], Grid.Ticks / edges.Count, Grid.Ticks);
        return edges.Count < 2 ? [] : [.. edges.Select(HalfFrom)];
    }

    private void KeepPhasesOpposite()
    {
        if (Setup.Sensor.Charge.Phases is not [var first, var second])
        {
            return;
        }

        var (one, other) = (Setup.SensorPins.Timing(first), Setup.SensorPins.Timing(second));
        var reason = new Reason(Setup.Sensor.PartName, null, $"the crossing of {first} and {second} within a quarter of a pixel");
        foreach (var edge in _sensor.Of(first).Where(edge => edge.Pixel is 1 or 2))
        {
            var partner = _sensor.Of(second).Where(candidate => candidate.Rises != edge.Rises).OrderBy(candidate => Math.Abs(candidate.Rank - edge.Rank)).FirstOrDefault();
            if (partner is not null)
            {
                Require(edge.At, partner.At, one.Latest - other.Earliest - (Grid.Period / 4), reason, requirement => requirement with { Share = 0 });
                Require(partner.At, edge.At, other.Latest - one.Earliest - (Grid.Period / 4), reason, requirement => requirement with { Share = 0 });
            }
        }
    }

    private void Require(Moment from, Moment to, long least, Reason reason, Func<Requirement, Requirement> adjust) =>
        _requirements.Add(adjust(new Requirement(from.Variable, to.Variable, least + from.Offset - to.Offset, reason)));

    /// <summary>Keeps the time between two moments, less whole pixels, from <paramref name="least"/> to <paramref name="most"/> picoseconds.</summary>
    private void RequireInEachPixel(Moment from, Moment to, long least, long most, Reason reason, bool soft = false)
    {
        var shift = from.Offset - to.Offset;
        _periodic.Add(new PeriodicRequirement(from.Variable, to.Variable, Whole.Ceiling(least + shift, Grid.Tick), Whole.Floor(most + shift, Grid.Tick), Grid.Ticks, reason, soft));
    }
}
