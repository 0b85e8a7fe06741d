using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Planning;
using Linescan.Compiler.Timing;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Reporting;

/// <summary>A row of a part's timing table in one rig: its margin, or why it has none.</summary>
internal sealed record LimitRow(string Part, Limit Limit, LimitMargin? Measured, string? Note)
{
    public string Description => Measured?.Description ?? Limit.Description;

    /// <summary>Part, symbol, minimum, maximum, actual time, margin, and the description with the note.</summary>
    public string[] Cells()
    {
        static string Time(long? picoseconds) =>
            picoseconds is not { } value ? ""
            : Math.Abs(value) >= LimitBinder.Never / 2 ? (value < 0 ? "none" : "any")
            : Quantity.Picoseconds(value);
        var words = string.Join(": ", new[] { Description, Note }.Where(text => !string.IsNullOrEmpty(text)));
        return
        [
            Part,
            Limit.Symbol,
            Time(Measured?.Min),
            Time(Measured?.Max),
            Time(Measured?.Actual),
            Time(Measured?.Margin),
            words,
        ];
    }
}

/// <summary>A row for every limit of the sensor and the converter.</summary>
internal static class LimitTable
{
    public static List<LimitRow> Of(LinePlan plan, IReadOnlyList<LimitMargin> inLine)
    {
        var setup = plan.Setup;
        var margins = inLine.Concat(InModeSwitch(plan)).ToList();
        return
        [
            .. from part in setup.AsDefined
            let pins = part is SensorMode ? setup.SensorPins : setup.ConverterPins
            from limit in part.Limits
            let margin = margins.Find(candidate => ReferenceEquals(candidate.Limit, limit))
            select new LimitRow(
                part.PartName,
                limit,
                margin,
                margin is null ? WhyUnmeasured(setup, pins, limit) : Remark(pins, margin)
            ),
        ];
    }

    private static List<LimitMargin> InModeSwitch(LinePlan plan)
    {
        var change = ModeSwitch.Largest(plan.Pixel);
        var transfer = change?.Problem.Solve(plan.Transfer.Divider).Value;
        return transfer is null
            ? []
            : LimitCases.Margins(plan.Setup, LimitCases.InTransfer(transfer, LimitPlace.ModeSwitch));
    }

    private static string? Remark(WiredPart pins, LimitMargin margin)
    {
        var unstated = margin
            .Limit.NamedPins.Distinct()
            .Where(pin => pins.Wire(pin) is { Tied: null, Pin.Capacitance: 0 })
            .ToList();
        return margin.Place switch
        {
            LimitPlace.Pause => "not kept while the clocks pause between lines",
            LimitPlace.ModeSwitch => "on a change of mode",
            LimitPlace.RegisterPort => "while the registers are written",
            _ when margin.Limit is TransitionLimit && unstated.Count > 0 =>
                $"with {Quantity.Show(Pin.UsualCapacitance, Dimension.Capacitance)} assumed for {Names.List(unstated)}",
            _ => null,
        };
    }

    private static string WhyUnmeasured(Setup setup, WiredPart pins, Limit limit)
    {
        var role = pins.Mode is SensorMode ? Role.Sensor : Role.Converter;
        if (limit.Below is var (supply, volts) && !limit.AppliesWith(pin => setup.Rig.SupplyOf(role, pin)))
        {
            return $"applies only while {supply} is below {Quantity.Volts(volts)}";
        }

        if (limit.IsDelay)
        {
            return limit == setup.Converter.Sampling.Aperture
                ? "counted in where each sample is placed"
                : "a delay that no sample of this mode waits for";
        }

        var named = limit.NamedPins.Distinct().ToList();
        var tied = named.FindAll(pin => pins.Wire(pin).Tied is not null);
        var held = named.FindAll(pin => pins.Mode.Hold.Any(level => level.Pin == pin));
        return limit switch
        {
            _ when tied.Count > 0 && (limit is not TransitionLimit || tied.Count == named.Count) =>
                $"{Names.List(tied)} {IsOrAre(tied)} tied",
            TransitionLimit =>
                $"it sets no maximum; edges take up to {Quantity.Picoseconds(named.Max(pin => SlowestEdge(setup, pins, pin)))}",
            SteadyLimit when named.Contains(setup.Sensor.FreeClock!) =>
                $"not checked, since {setup.Sensor.FreeClock} never stops",
            SteadyLimit => "kept by the order of the steps",
            { Rating: { Min: null, Max: null } } => "it sets no bound",
            PeriodLimit { Rating.Min: null } or DutyLimit when held.Count == 0 =>
                "applies only to a clock that runs during readout",
            _ when held.Count > 0 => $"{Names.List(held)} {IsOrAre(held)} held in this mode",
            _ when named.Exists(pin => setup.Shutter?.Drains.Any(drain => drain.Level.Pin == pin) == true) =>
                "the shutter makes no such edges at this exposure",
            _ => "these edges never follow one another in this mode",
        };
    }

    private static long SlowestEdge(Setup setup, WiredPart pins, string pin) =>
        pins.Wire(pin) is { Tied: null } wire
            ? PinTiming.EdgeInto(wire.Pin.LikelyCapacitance, wire, setup.Rig.Host, rating => rating.Most)
            : 0;

    private static string IsOrAre(List<string> pins) => pins.Count == 1 ? "is" : "are";
}
