using System.CommandLine;
using System.Text.Json.Nodes;
using Linescan.Compiler.Units;
using Linescan.Imaging;

namespace Linescan.Cli.Commands;

internal static class CalibrateCommand
{
    public static Command Create(Terminal terminal)
    {
        var output = CommonOptions.Output("The calibration to write, as JSON.");
        var gray = new Option<bool>("--gray") { Description = "Take a gray card too, to match the response curves of rows and outputs." };
        var command = new Command("calibrate", "Finds offset, exposure, gain and the pixels' places, and saves them with dark and white references.") { output, gray };
        var (rig, simulation) = (new RigArguments(command), new SimulationArguments(command, takesImage: false));
        command.SetAction(arguments =>
        {
            if (rig.Compile(arguments, terminal) is not { } compiled)
            {
                return ExitStatus.Failed;
            }

            using var file = OutputFile.Create(arguments.GetRequiredValue(output));
            using var bench = simulation.Open(compiled, arguments, terminal);
            if (!bench.IsAttended && bench.Scanner.Lamp is null)
            {
                throw new LinescanException("Calibration needs a person at the keyboard to switch the light, or a rig with a lamp and white over its sensor.");
            }

            bench.FixLamp();
            var calibrator = new Calibrator { KeepsExposure = rig.SetsExposure(arguments), UsesGray = arguments.GetValue(gray), WhiteSource = bench.MovingLines };
            var calibration = calibrator.Run(bench.Scanner, bench.Show, terminal.Cancellation);
            calibration.Save(file);
            terminal.WriteResult(arguments, ToJson(calibration, file.Path), string.Join(Environment.NewLine, Describe(calibration).Append($"Saved as {file.Path}. Use it with --calibration.")));
            return ExitStatus.Success;
        });
        return command;
    }

    public static IEnumerable<string> Describe(Calibration calibration)
    {
        var conditions = calibration.Conditions!;
        return
        [
            .. calibration.Format!.Channels.Zip(conditions.Channels, (channel, set) => $"{channel}: exposure {Quantity.Seconds(set.ExposureSeconds)}, gain {Quantity.Number(set.Gain)}, offset {Quantity.Volts(set.OffsetVolts)}"),
            conditions.Layout is not { } layout ? "The pixels lie where the definition says."
                : $"The layout differs from the definition: the pixels start {Math.Abs(layout.Shift)} {(layout.Shift < 0 ? "earlier" : "later")}, {layout.BlackCount} are shielded, and codes {(layout.FallsWithLight ? "fall" : "rise")} with light.",
            $"Bad pixels: {calibration.BadSamples.Count}.",
        ];
    }

    private static JsonObject ToJson(Calibration calibration, string path)
    {
        var (conditions, channels) = (calibration.Conditions!, calibration.Format!.Channels);
        return new()
        {
            ["file"] = path,
            ["mode"] = conditions.Mode,
            ["channels"] = new JsonArray([.. channels.Zip(conditions.Channels, (channel, set) =>
                new JsonObject { ["channel"] = channel.ToString(), ["exposureSeconds"] = set.ExposureSeconds, ["gain"] = set.Gain, ["offsetVolts"] = set.OffsetVolts })]),
            ["shift"] = conditions.Layout?.Shift ?? 0,
            ["fallsWithLight"] = calibration.Format.FallsWithLight,
            ["badPixels"] = new JsonArray([.. calibration.BadSamples.Select(sample => new JsonObject { ["pixel"] = sample / channels.Count, ["channel"] = channels[sample % channels.Count].ToString() })]),
        };
    }
}
