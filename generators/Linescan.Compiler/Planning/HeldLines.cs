using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Timing;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Planning;

/// <summary>
/// Lines in which all drains close after the readout, and each opens again one exposure before its gate closes.
/// A host that cannot loop pulses makes a pulsed shutter this way too. Exposures are in the transfer's ticks.
/// </summary>
internal sealed class HeldLines(LineBudget budget, Shutter shutter)
{
    private readonly Setup _setup = budget.Setup;
    private readonly TransferSchedule _transfer = budget.Transfer;

    /// <summary>What the sensor adds to each exposure by itself, in picoseconds.</summary>
    public long ExtraExposure => shutter.ExtraPixels * _transfer.Pixel.Grid.Period;

    /// <summary>The shortest exposure, once the limits between the drains and the transfer are counted in.</summary>
    public long ShortestTicks()
    {
        var opening = new Step([.. shutter.Drains.Select(drain => drain.Level.Opposite.Move).Distinct()]);
        var draining = _setup.Rest.With(shutter.Drains.Select(drain => drain.Level));
        var system = new TransferProblem(_transfer.Pixel, [opening, .. _transfer.Problem.Steps], [], draining)
            .Constrain(_transfer.Divider, [])
            .Value;

        // Any step of the transfer may need more time after the opening than its place in the transfer gives it.
        long LeadNeededBy(int step) =>
            (system?.Least(TransferProblem.FirstStep, TransferProblem.FirstStep + 1 + step) ?? 0)
            - SinceFirstStep(_transfer.Step(step));
        var lead = Enumerable.Range(0, _transfer.Problem.Steps.Count).Max(LeadNeededBy);
        var lastEnd = _setup.Sensor.Channels.Max(ExposureEnd);
        var byDatasheet = Whole.Ceiling(Quantity.ToPicoseconds(shutter.Shortest) - ExtraExposure, budget.Tick);
        return Whole.RoundUp(Math.Max(lastEnd + Math.Max(1, lead), byDatasheet), budget.ClockTicks);
    }

    /// <summary>Why the colours cannot have these exposures, which differ; null if they can.</summary>
    public string? WhyNotPerColour(IReadOnlyList<long> exposures)
    {
        var drains = _setup.Sensor.Channels.Select(
            (channel, i) => (Wire: _setup.SensorPins.Wire(DrainOf(channel).Pin), Ticks: exposures[i])
        );
        var torn = drains
            .GroupBy(drain => drain.Wire.Gpio)
            .FirstOrDefault(sharers => sharers.Select(drain => drain.Ticks).Distinct().Count() > 1);
        return torn is null
            ? null
            : $"GPIO {torn.Key} drives the shutter of more than one ({Names.List(torn.Select(drain => drain.Wire.Name).Distinct())})";
    }

    /// <param name="exposures">Each channel's exposure.</param>
    /// <param name="pulses">How often the shutter drains before the exposure.</param>
    public Outcome<LinePlan> Plan(IReadOnlyList<long> exposures, int pulses = 1)
    {
        var openings = Openings(exposures);
        var lead = LeadSteps(openings, pulses);
        var problem = new TransferProblem(_transfer.Pixel, [.. lead, .. _transfer.Problem.Steps], [], _setup.Rest);
        var hard = problem.Constrain(_transfer.Divider, [.. FixedTimes(openings, lead.Count)]);
        if (hard.Value is not { } system)
        {
            return hard.Failure!;
        }

        // The transfer keeps its place in a free-running clock.
        var firstOfTransfer = TransferProblem.FirstStep + lead.Count;
        var earliest = system.Least(TransferProblem.Origin, firstOfTransfer);
        system.TryAtLeast(
            TransferProblem.Origin,
            firstOfTransfer,
            earliest + Whole.Modulo(_transfer.Step(0) - earliest, budget.ClockTicks)
        );
        var solved = problem.Finish(system, _transfer.Divider);
        return solved.Value is { } transfer ? LineAround(transfer, exposures) : solved.Failure!;
    }

    private Level DrainOf(Channel channel) =>
        shutter.Drains.First(drain => (drain.Channel ?? channel) == channel).Level;

    private long SinceFirstStep(long time) => time - _transfer.Step(0);

    /// <summary>The ticks from the transfer's first step to the end of a channel's exposure.</summary>
    private long ExposureEnd(Channel channel) =>
        SinceFirstStep(_transfer.When(_setup.Sensor.ExposureGate(channel).Opposite));

    /// <summary>The steps that open the drains, earliest first.</summary>
    private List<Opening> Openings(IReadOnlyList<long> exposures) =>
        [
            .. _setup
                .Sensor.Channels.Select(
                    (channel, i) => (DrainOf(channel).Opposite.Move, LeadTicks: exposures[i] - ExposureEnd(channel))
                )
                .GroupBy(drain => drain.LeadTicks, drain => drain.Move)
                .OrderByDescending(together => together.Key)
                .Select(together => new Opening(new Step([.. together.Distinct()]), together.Key)),
        ];

    private List<Step> LeadSteps(List<Opening> openings, int pulses)
    {
        var drain = new Step([.. shutter.Drains.Select(drain => drain.Level.Move).Distinct()]);
        var release = new Step([shutter.Drains[0].Level.Opposite.Move]);
        var earlierPulses = Enumerable.Range(0, Math.Max(0, pulses - 1)).SelectMany(_ => new[] { drain, release });
        return TransferProblem.Effective(
            [.. earlierPulses, drain, .. openings.Select(opening => opening.Step)],
            _setup.Rest
        );
    }

    /// <summary>
    /// The transfer keeps its solved times, each opening its exposure, and each pulse the width of the transfer's own.
    /// </summary>
    private IEnumerable<Requirement> FixedTimes(List<Opening> openings, int leadSteps)
    {
        var first = TransferProblem.FirstStep + leadSteps;
        var times = new List<(int From, int To, long Ticks)>();
        for (var step = 1; step < _transfer.Problem.Steps.Count; step++)
        {
            times.Add((first, first + step, SinceFirstStep(_transfer.Step(step))));
        }

        times.Add((first, TransferProblem.Go, SinceFirstStep(_transfer.Go)));
        times.AddRange(openings.Select((opening, i) => (first - openings.Count + i, first, opening.LeadTicks)));
        if (shutter.Style == ShutterStyle.Pulse)
        {
            var width = _transfer.TicksAt(shutter.Drains[0].Level);
            var starts = Enumerable.Range(0, leadSteps / 2).Select(pulse => TransferProblem.FirstStep + (2 * pulse));
            times.AddRange(starts.Select(start => (start, start + 1, width)));
        }

        var reason = new Reason("", null, "the exposure");
        foreach (var (from, to, ticks) in times)
        {
            yield return new Requirement(from, to, ticks * budget.Tick, reason);
            yield return new Requirement(to, from, -ticks * budget.Tick, reason);
        }
    }

    private LinePlan LineAround(TransferSchedule transfer, IReadOnlyList<long> exposures)
    {
        var readout = budget.Rules.ReadoutAfter(transfer);
        var holds = budget.HoldsOf(transfer, readout.Idle, readout.Go);
        var end = budget.ExposureEndIn(transfer);
        var start = Enumerable
            .Range(0, end)
            .Last(step => transfer.Problem.Steps[step].Moves.Contains(shutter.Drains[0].Level.Opposite.Move));
        holds[start] = holds[start] with { StartsExposure = true };
        holds[end] = holds[end] with { EndsExposure = true };

        var picoseconds = exposures.Select(ticks => (ticks * budget.Tick) + ExtraExposure).ToList();
        return budget.EndingWithReadout(
            LineKind.Held,
            transfer,
            readout,
            [new Wait(readout.Idle, transfer.Step(0)), .. holds],
            readout.Go,
            picoseconds
        );
    }

    /// <summary>A step that opens drains, some ticks before the transfer's first step.</summary>
    private sealed record Opening(Step Step, long LeadTicks);
}
