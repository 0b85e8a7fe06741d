using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Lowering;
using Linescan.Compiler.Reporting;
using Linescan.Compiler.Searching;
using Linescan.Compiler.Solving;
using Linescan.Compiler.Units;
using Linescan.Programs;

namespace Linescan.Compiler;

/// <summary>A rig's program for one set of settings, with all that was learnt on the way.</summary>
internal sealed record CompiledRig(Setup Setup, RigSettings Settings, RateSearch Rates, Design Design, LinePlan Line, IReadOnlyList<MachineCode> Machines, LineProgram Program, IReadOnlyList<LimitMargin> Limits)
{
    public Rig Rig => Setup.Rig;

    public string Title => $"{Rig.Name}: {Setup.Sensor.PartName} in mode {Setup.Sensor.Name} at {Quantity.Hertz(Program.PixelRateHz)}";

    /// <summary>Every limit of the sensor and the converter, with its margin or why it has none.</summary>
    public List<LimitRow> LimitRows() => LimitTable.Of(Line, Limits);

    /// <summary>The figures that a person asks for first.</summary>
    public IEnumerable<(string Name, string Value)> Summary()
    {
        var (format, exposures) = (Program.Format, Program.Channels.Select(channel => Quantity.Seconds(channel.ExposureSeconds)).ToList());
        var (slowest, fastest) = (Rates.Slowest ?? Design, Rates.Fastest ?? Design);
        yield return ("Line", FormattableString.Invariant($"{format.Width} pixels, {Names.List(format.Channels.Select(channel => channel.ToString().ToLowerInvariant()))}, {format.Bits} bits"));
        yield return ("Line period", Quantity.Seconds(Program.LinePeriodSeconds));
        yield return ("Exposure", $"{(exposures.Distinct().Count() == 1 ? exposures[0] : Names.List(exposures))}; the shortest is {Quantity.Seconds(Design.Planner.ShortestExposure)}");
        yield return ("Pixel rates", $"{Quantity.Hertz(slowest.RateHz)} to {Quantity.Hertz(fastest.RateHz)}, limited by {Rates.LimitedBy}");
        yield return ("Converter", $"{Setup.Converter.PartName} in mode {Setup.Converter.Name}");
        yield return ("Program", FormattableString.Invariant(Program switch
        {
            { Spi: { } spi } => $"{spi.Transfers.Last().Runs.Sum(run => run.Repeats * run.Bytes.Count)} bytes at {Quantity.Hertz(spi.SpeedHz)}, latched every {Setup.LatchBits} clocks",
            { Gpio: { } gpio } => $"{gpio.TwoPixels.Count} steps for two pixels, each timed by software",
            _ => (FormattableString)$"{Program.Pio.Instructions.Count} of {Rig.Host.Instructions} instructions, {Machines.Count} state machines",
        }));
    }

    public string Listing() => Setup.IsPio ? Lowering.Listing.Write(Title, Program.Pio, Machines) : $"; {Names.OneLine(Title)}\n; {Names.OneLine(Rig.Host.Info.Name)} plays a pattern, so there is no PIO program.\n";
}
