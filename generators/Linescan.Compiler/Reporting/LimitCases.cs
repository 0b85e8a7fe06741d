using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Planning;
using Linescan.Compiler.Targets;
using Linescan.Compiler.Timing;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Reporting;

/// <summary>Measures each limit wherever it occurs in a solved line.</summary>
internal static class LimitCases
{
    public static List<LimitCase> Of(LoweredLine lowered, Preamble preamble)
    {
        var (plan, setup, pixel) = (lowered.Plan, lowered.Plan.Setup, lowered.Plan.Pixel);
        var inPixel = pixel.Problem.Requirements.Items.Where(requirement => !requirement.BelongsToTransfer);
        var known = Distances(pixel)
            .Concat(Transitions(setup.SensorPins, setup.Rig.Host))
            .Concat(Transitions(setup.ConverterPins, setup.Rig.Host));
        return
        [
            .. inPixel.Select(requirement => InPixel(pixel, requirement, lowered.DataClockRestsAlone)),
            .. InTransfer(plan.Transfer, LimitPlace.Schedule),
            .. known.Select(requirement => LimitCase.Fixed(requirement)),
            .. plan.Kind == LineKind.ModeSwitch
                ? []
                : plan.MeasureLimits().Requirements.Select(requirement => AcrossLines(setup, requirement)),
            .. preamble.Requirements.Select(requirement => LimitCase.Fixed(requirement, LimitPlace.RegisterPort)),
            .. lowered.OwnCases(),
        ];
    }

    public static IEnumerable<LimitCase> InTransfer(TransferSchedule transfer, LimitPlace place)
    {
        var againstClock = Enumerable
            .Range(0, transfer.Problem.Steps.Count)
            .SelectMany(step => ClockLimits.Measure(transfer.Problem, step, transfer.Step(step)));
        return transfer
            .Problem.Requirements.Select(requirement => new LimitCase(
                requirement,
                requirement.Slack(transfer.Times, transfer.Tick),
                place
            ))
            .Concat(againstClock.Select(requirement => LimitCase.Fixed(requirement, place)));
    }

    /// <summary>Each limit that has a case, at its tightest.</summary>
    public static List<LimitMargin> Margins(Setup setup, IEnumerable<LimitCase> cases)
    {
        var found = cases
            .Where(entry => entry.Requirement.Reason.Limit is not null)
            .ToLookup(entry => (entry.Requirement.Reason.Part, entry.Requirement.Reason.Limit!.Symbol));
        return
        [
            .. from part in setup.AsDefined
            from limit in part.Limits
            let own = found[(part.PartName, limit.Symbol)]
            where own.Any()
            select LimitMargin.Of(part.PartName, limit, own),
        ];
    }

    private static LimitCase InPixel(PixelSchedule pixel, Requirement requirement, bool dataClockRestsAlone) =>
        SpansAPause(pixel, requirement, dataClockRestsAlone)
            ? new LimitCase(requirement, -LimitBinder.Never, LimitPlace.Pause)
            : new LimitCase(requirement, requirement.Slack(pixel.Times, pixel.Grid.Tick));

    /// <summary>Whether one of the converter's maxima is stretched once a line, while the clocks wait.</summary>
    private static bool SpansAPause(PixelSchedule pixel, Requirement requirement, bool dataClockRestsAlone)
    {
        var setup = pixel.Setup;
        if (requirement.Reason.Part != setup.Converter.PartName || requirement.Span is not var (start, end))
        {
            return false;
        }

        // The pause lies at the loop's end, and the converter's steps may lie on either side of that.
        long RoundOf(Moment moment) =>
            Whole.Floor((pixel.Times[moment.Variable] * pixel.Grid.Tick) + moment.Offset, pixel.Grid.Period);
        if (RoundOf(start) != RoundOf(end))
        {
            return true;
        }

        // A pin is also out of step with the others if it rests in a sweep, or shares a GPIO that the transfer moves.
        var transferGpios = setup.SensorPins.Mask(setup.Sensor.AllTransferSteps.Moves());
        bool RestsAlone(string pin) => dataClockRestsAlone && pin == setup.Converter.Data.Launch.Pin;
        return requirement.Reason.Limit!.NamedPins.Any(pin =>
            RestsAlone(pin) || (setup.ConverterPins.Mask(pin) & transferGpios) != 0
        );
    }

    private static LimitCase AcrossLines(Setup setup, Requirement requirement) =>
        setup.Rig.Trigger is not null && requirement.IsMaximum && LineLimits.SpansLines(requirement)
            ? new LimitCase(requirement, -LimitBinder.Never, LimitPlace.Pause)
            : LimitCase.Fixed(requirement, LimitPlace.WholeLine);

    private static IEnumerable<Requirement> Distances(PixelSchedule pixel) =>
        from requirement in pixel.Problem.Periodic
        where requirement.Reason.Limit is IntervalLimit { Rating.Min: not null }
        let limit = (IntervalLimit)requirement.Reason.Limit!
        let apart = Whole.Modulo(pixel.Times[requirement.To] - pixel.Times[requirement.From], requirement.Period)
        let afterNext = requirement.Most - apart
        let slack = Math.Min(apart - requirement.Least, limit.AfterOnly && afterNext >= 0 ? long.MaxValue : afterNext)
            * pixel.Grid.Tick
        select new Requirement(0, 0, -slack, requirement.Reason)
        {
            Figure = Quantity.ToPicoseconds(limit.Rating.Min!.Value),
            Soft = requirement.Soft,
        };

    private static IEnumerable<Requirement> Transitions(WiredPart part, Host host) =>
        from limit in part.Mode.Limits.OfType<TransitionLimit>()
        where limit.Rating.Max is not null
        from edge in limit.Edges
        let wire = part.Wire(edge.Pin)
        where wire.Tied is null
        let most = Quantity.ToPicoseconds(limit.Rating.Max!.Value)
        let slowest = PinTiming.EdgeInto(wire.Pin.LikelyCapacitance, wire, host, rating => rating.Most)
        select new Requirement(0, 0, slowest - most, new Reason(part.Mode.PartName, limit))
        {
            Figure = most,
            IsMaximum = true,
            Soft = limit.Rating.Max!.Soft,
        };
}
