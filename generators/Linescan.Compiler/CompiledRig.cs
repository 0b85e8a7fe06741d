using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Planning;
using Linescan.Compiler.Reporting;
using Linescan.Compiler.Searching;
using Linescan.Compiler.Targets;
using Linescan.Compiler.Timing;
using Linescan.Compiler.Units;
using Linescan.Programs;

namespace Linescan.Compiler;

/// <summary>A rig's program for one set of settings, with all that was learnt on the way.</summary>
internal sealed record CompiledRig(
    RigSettings Settings,
    RateSearch Rates,
    Design Design,
    LoweredLine Lowered,
    LineProgram Program,
    IReadOnlyList<LimitMargin> Limits
)
{
    public Setup Setup { get; init; } = Lowered.Setup;

    public Rig Rig => Setup.Rig;

    public LinePlan Line => Lowered.Plan;

    public string Title =>
        $"{Rig.Name}: {Setup.Sensor.PartName} in mode {Setup.Sensor.Name} at {Quantity.Hertz(Program.PixelRateHz)}";

    /// <summary>Every limit of the sensor and the converter, with its margin or why it has none.</summary>
    public List<LimitRow> LimitRows() => LimitTable.Of(Line, Limits);

    /// <summary>The figures that a person asks for first.</summary>
    public IEnumerable<(string Name, string Value)> Summary()
    {
        var format = Program.Format;
        var colours = Names.List(format.Channels.Select(channel => channel.ToString().ToLowerInvariant()));
        var exposures = Program.Channels.Select(channel => Quantity.Seconds(channel.ExposureSeconds)).ToList();
        var exposure = exposures.Distinct().Count() == 1 ? exposures[0] : Names.List(exposures);
        var (slowest, fastest) = (Rates.Slowest ?? Design, Rates.Fastest ?? Design);
        yield return ("Line", FormattableString.Invariant($"{format.Width} pixels, {colours}, {format.Bits} bits"));
        yield return ("Line period", Quantity.Seconds(Program.LinePeriodSeconds));
        yield return ("Exposure", $"{exposure}; the shortest is {Quantity.Seconds(Design.Planner.ShortestExposure)}");
        yield return (
            "Pixel rates",
            $"{Quantity.Hertz(slowest.RateHz)} to {Quantity.Hertz(fastest.RateHz)}, limited by {Rates.LimitedBy}"
        );
        yield return ("Converter", $"{Setup.Converter.PartName} in mode {Setup.Converter.Name}");
        yield return ("Program", Lowered.Summary);
    }

    public string Listing() => Lowered.Listing(Title);
}
