using System.CommandLine;
using Linescan.Cli.Arguments;
using Linescan.Cli.Captures;
using Linescan.Cli.Interaction;
using Linescan.Compiler;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Reading;
using Linescan.Compiler.Units;

namespace Linescan.Cli.Commands;

internal sealed class VerifyCommand
{
    private readonly Argument<string> _sensor = new("SENSOR") { Description = "A sensor's file, or the name of a built-in sensor." };
    private readonly Argument<string> _capture = new("CAPTURE") { Description = "A VCD file, or a CSV file from sigrok or Saleae Logic." };
    private readonly Option<string[]> _pins = new("--pin") { Description = "The channel that shows a pin; PIN=!CHANNEL if probed before an inverter. May repeat.", HelpName = "PIN=CHANNEL" };
    private readonly Option<string?> _mode = new("--mode") { Description = "The sensor's mode; by default the first that fits the capture.", HelpName = "NAME" };
    private readonly Option<double?> _resolution = CommonOptions.Measure("--resolution", "The analyser's sample period; by default taken from the capture.", Dimension.Time);

    public static Command Create(Terminal terminal)
    {
        var verify = new VerifyCommand();
        var command = new Command("verify", "Checks a logic-analyser capture against a sensor's limits.") { verify._sensor, verify._capture, verify._pins, verify._mode, verify._resolution, Terminal.JsonOption };
        command.SetAction(arguments => verify.Run(arguments, terminal));
        return command;
    }

    private int Run(ParseResult arguments, Terminal terminal)
    {
        long? resolution = arguments.GetValue(_resolution) switch
        {
            null => null,
            double seconds and >= 1e-12 and <= 1 => Quantity.ToPicoseconds(seconds),
            _ => throw new UsageException("--resolution: The time must be from 1 ps to 1 s."),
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
        using var text = CaptureText.Open(arguments.GetRequiredValue(_capture), terminal.Cancellation);
        var result = Verification.Run(sensor, CaptureReader.Open(text, resolution), arguments.GetValue(_pins) ?? [], mode, resolution, terminal.Cancellation);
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
