using System.CommandLine;
using Linescan.Cli.Arguments;
using Linescan.Cli.Captures;
using Linescan.Cli.Interaction;
using Linescan.Cli.Reports;
using Linescan.Compiler;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Reading;
using Linescan.Compiler.Units;

namespace Linescan.Cli.Commands;

internal sealed class VerifyCommand
{
    private readonly Argument<string> _sensor = new("SENSOR") { Description = "A sensor's file, or the name of a built-in sensor." };
    private readonly Argument<string> _capture = new("CAPTURE")
    {
        Description = "A VCD file, a sigrok session, or a table from a logic analyser or an oscilloscope.",
    };

    private readonly Option<string[]> _pins = new("--pin") { Description = "The channel that shows a pin; PIN=!CHANNEL if probed before an inverter. May repeat.", HelpName = "PIN=CHANNEL" };
    private readonly Option<string?> _mode = new("--mode") { Description = "The sensor's mode; by default the first that fits the capture.", HelpName = "NAME" };
    private readonly Option<double?> _resolution = CommonOptions.Measure("--resolution", "The analyser's sample period; by default taken from the capture.", Dimension.Time);
    private readonly Option<double?> _timeUnit = CommonOptions.Measure(
        "--time-unit", "What a time of 1 stands for, in a capture that names no unit.", Dimension.Time);
    private readonly Option<double?> _threshold = CommonOptions.Measure("--threshold",
        "The voltage that parts low from high in an oscilloscope's channels.", Dimension.Voltage, allowsAnySign: true);

    public static Command Create(Terminal terminal)
    {
        var verify = new VerifyCommand();
        var command = new Command("verify", "Checks a logic-analyser capture against a sensor's limits.")
        {
            verify._sensor, verify._capture, verify._pins, verify._mode, verify._resolution,
            verify._timeUnit, verify._threshold, Terminal.JsonOption,
        };
        command.SetAction(arguments => verify.Run(arguments, terminal));
        return command;
    }

    private static decimal? Picoseconds(Option<double?> option, ParseResult arguments) =>
        (decimal?)(arguments.GetValue(option) * 1e12) switch
        {
            null => null,
            >= 1 and <= 1e12m and var picoseconds => picoseconds,
            _ => throw new UsageException($"{option.Name}: The time must be from 1 ps to 1 s."),
        };

    private Verification Verify(
        Sensor sensor, SensorMode? mode, CaptureOptions options, ParseResult arguments, CancellationToken cancellation)
    {
        try
        {
            using var capture = CaptureFile.Open(arguments.GetRequiredValue(_capture), options, cancellation);
            long? resolution = options.Resolution is { } given ? (long)Math.Round(given) : null;
            return Verification.Run(sensor, capture, arguments.GetValue(_pins) ?? [], mode, resolution, cancellation);
        }
        catch (PinRequestException wrong)
        {
            throw new UsageException(wrong.Message);
        }
    }

    private int Run(ParseResult arguments, Terminal terminal)
    {
        var options = new CaptureOptions
        {
            Resolution = Picoseconds(_resolution, arguments),
            TimeUnit = Picoseconds(_timeUnit, arguments),
            ThresholdVolts = arguments.GetValue(_threshold),
        };
        var diagnostics = new DiagnosticBag();
        var named = DefinitionFinder.Find(arguments.GetRequiredValue(_sensor), diagnostics, DefinitionKind.Sensor);
        var sensor = named?.Catalog.Sensor(named.File);
        named?.Adopt(diagnostics);
        RigArguments.Report(diagnostics, arguments, terminal);
        if (sensor is null || diagnostics.HasErrors)
        {
            return ExitStatus.Failed;
        }

        var mode = arguments.GetValue(_mode) is not { } name ? null
            : sensor.Modes.FirstOrDefault(known => Names.Same(known.Name, name))
                ?? throw new UsageException($"--mode: {sensor.Info.Name} has no mode {Names.Quote(name)}. {Names.Offer(name, sensor.Modes.Select(known => known.Name))}");
        var result = Verify(sensor, mode, options, arguments, terminal.Cancellation);
        if (arguments.GetValue(Terminal.JsonOption))
        {
            terminal.WriteJson(VerificationReport.ToJson(result, RigArguments.ToJson(diagnostics.Items)));
        }
        else if (result.Pins.Captured != 0)
        {
            VerificationReport.WriteText(result, terminal);
        }

        result.Notes.ForEach(terminal.Report);
        return result.Failed ? ExitStatus.Failed : ExitStatus.Success;
    }
}
