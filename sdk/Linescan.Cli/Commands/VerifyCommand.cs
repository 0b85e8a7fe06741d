using System.CommandLine;
using Linescan.Captures;
using Linescan.Cli.Arguments;
using Linescan.Cli.Interaction;
using Linescan.Cli.Reports;
using Linescan.Compiler.Units;
using UnitsNet;

namespace Linescan.Cli.Commands;

internal sealed class VerifyCommand
{
    private readonly Argument<string> _sensor = new("SENSOR")
    {
        Description = "A sensor's file, or the name of a built-in sensor.",
    };
    private readonly Argument<string> _capture = new("CAPTURE")
    {
        Description = "A VCD file, a sigrok session, or a table from a logic analyser or an oscilloscope.",
    };

    private readonly Option<string[]> _pins = new("--pin")
    {
        Description = "The channel that shows a pin; PIN=!CHANNEL if probed before an inverter. May repeat.",
        HelpName = "PIN=CHANNEL",
    };
    private readonly Option<string?> _mode = new("--mode")
    {
        Description = "The sensor's mode; by default the first that fits the capture.",
        HelpName = "NAME",
    };
    private readonly Option<double?> _resolution = CommonOptions.Measure(
        "--resolution",
        "The analyser's sample period; by default taken from the capture.",
        Dimension.Time
    );
    private readonly Option<double?> _timeUnit = CommonOptions.Measure(
        "--time-unit",
        "What a time of 1 stands for, in a capture that names no unit.",
        Dimension.Time
    );
    private readonly Option<double?> _threshold = CommonOptions.Measure(
        "--threshold",
        "The voltage that parts low from high in an oscilloscope's channels.",
        Dimension.Voltage,
        allowsAnySign: true
    );

    public static Command Create(Terminal terminal)
    {
        var verify = new VerifyCommand();
        var command = new Command("verify", "Checks a logic-analyser capture against a sensor's limits.")
        {
            verify._sensor,
            verify._capture,
            verify._pins,
            verify._mode,
            verify._resolution,
            verify._timeUnit,
            verify._threshold,
            Terminal.JsonOption,
        };
        command.SetAction(arguments => verify.Run(arguments, terminal));
        return command;
    }

    private CaptureOptions Options(ParseResult arguments)
    {
        Duration? Time(Option<double?> option) =>
            arguments.GetValue(option) is { } seconds ? Duration.FromSeconds(seconds) : null;
        return new CaptureOptions
        {
            Pins = arguments.GetValue(_pins) ?? [],
            Mode = arguments.GetValue(_mode),
            Resolution = Time(_resolution),
            TimeUnit = Time(_timeUnit),
            Threshold = arguments.GetValue(_threshold) is { } volts ? ElectricPotential.FromVolts(volts) : null,
            Names = new CaptureOptionNames(_pins.Name, _mode.Name, _resolution.Name, _timeUnit.Name, _threshold.Name),
        };
    }

    private int Run(ParseResult arguments, Terminal terminal)
    {
        // Wrong usage is reported before any fault of a file.
        var options = Options(arguments);
        options.Validate();
        var check = DefinitionCheck.OfSensor(arguments.GetRequiredValue(_sensor));
        DiagnosticLog.Report(check, arguments, terminal);
        if (check.Sensor is not { } sensor)
        {
            return ExitStatus.Failed;
        }

        var result = CaptureVerification.Run(
            sensor,
            arguments.GetRequiredValue(_capture),
            options,
            terminal.Cancellation
        );
        if (arguments.GetValue(Terminal.JsonOption))
        {
            terminal.WriteJson(VerificationReport.ToJson(result, DiagnosticLog.ToJson(check.Diagnostics)));
        }
        else if (result.Pins.Count > 0)
        {
            VerificationReport.WriteText(result, terminal);
        }

        result.Notes.ToList().ForEach(terminal.Report);
        return result.Passed ? ExitStatus.Success : ExitStatus.Failed;
    }
}
