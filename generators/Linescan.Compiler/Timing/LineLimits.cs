using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;

namespace Linescan.Compiler.Timing;

/// <summary>A step at a known time in its line, in picoseconds.</summary>
/// <param name="Step">The pins that move.</param>
/// <param name="Time">When they do.</param>
/// <param name="FollowsGap">Whether pulses like the last one were left out before it.</param>
internal readonly record struct TimedStep(Step Step, long Time, bool FollowsGap = false);

/// <summary>
/// The limits of pins that move once a line, measured over two whole lines.
/// A transfer is solved by itself, so only here does one line's edge meet the next one's.
/// </summary>
internal sealed class LineLimits
{
    // All times are known, so a variable only tells which line an edge is in, and which run of pulses.
    private const int SecondLine = 1024;

    private readonly List<Requirement> _requirements;

    public LineLimits(Setup setup, long pixelPeriod, IReadOnlyList<TimedStep> line, long linePeriod)
    {
        bool MovesOnceALine(string pin) => setup.Sensor.Pixel.CyclesOf(pin) == 0;
        var timeline = new Timeline(setup.Rest);
        foreach (var (firstVariable, start) in new[] { (0, 0), (SecondLine, linePeriod) })
        {
            var variable = firstVariable;
            foreach (var (step, time, followsGap) in line)
            {
                variable += followsGap ? 1 : 0;
                var moves = step.Moves.Where(move => MovesOnceALine(move.Pin)).ToList();
                timeline.AddTransfer(new Step(moves), new Moment(variable, start + time), Stretch.Readout);
            }
        }

        var limits = setup.Sensor.Limits.Where(limit =>
            limit is IntervalLimit or PeriodLimit
            || (limit is SteadyLimit { While.Count: > 0 } && limit.NamedPins.All(MovesOnceALine))
        );
        var found = new RequirementSet();
        new LimitBinder(setup.SensorPins, pixelPeriod, found).Bind(timeline, limits);

        // A clock's longest period is for the readout, and says nothing of a pin that pulses once a line.
        _requirements =
        [
            .. found.Items.Where(requirement =>
                !SkipsPulses(requirement) && requirement is not { IsMaximum: true, Reason.Limit: PeriodLimit }
            ),
        ];
    }

    /// <summary>Each is met if it asks for no more than 0.</summary>
    public IReadOnlyList<Requirement> Requirements => _requirements;

    /// <summary>The picoseconds by which the line is too short for a hard minimum.</summary>
    public long Shortfall =>
        _requirements
            .Where(need => SpansLines(need) && need is { IsMaximum: false, Soft: false })
            .Select(need => need.Least)
            .Append(0)
            .Max();

    public static bool SpansLines(Requirement requirement) =>
        requirement.From / SecondLine != requirement.To / SecondLine;

    // The time between two pulses with others left out between them is no time of the real line.
    private static bool SkipsPulses(Requirement requirement) =>
        requirement is { IsMaximum: true, Reason.Limit: { } limit }
        && requirement.From != requirement.To
        && !SpansLines(requirement)
        && limit.NamedPins.Distinct().Count() == 1;
}
