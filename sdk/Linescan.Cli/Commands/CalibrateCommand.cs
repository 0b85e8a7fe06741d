using System.CommandLine;
using Linescan.Cli.Arguments;
using Linescan.Cli.Interaction;
using Linescan.Cli.Reports;
using Linescan.Imaging;

namespace Linescan.Cli.Commands;

internal static class CalibrateCommand
{
    public static Command Create(Terminal terminal)
    {
        var output = CommonOptions.Output("The calibration to write, as JSON.");
        var gray = new Option<bool>("--gray")
        {
            Description = "Take a gray card too, to match the response curves of rows and outputs.",
        };
        var command = new Command(
            "calibrate",
            "Finds offset, exposure, gain and the pixels' places, and saves them with dark and white references."
        )
        {
            output,
            gray,
        };
        var (rig, simulation) = (new RigArguments(command), new SimulationArguments(command, takesImage: false));
        command.SetAction(arguments =>
        {
            if (rig.Load(arguments, terminal) is not { } checkedRig)
            {
                return ExitStatus.Failed;
            }

            using var file = OutputFile.Create(arguments.GetRequiredValue(output));
            using var bench = simulation.Open(checkedRig, arguments, terminal);
            bool keepsExposure = rig.Overrides(arguments).Exposure is not null;
            var calibration = bench.Calibrate(keepsExposure, arguments.GetValue(gray), terminal.Cancellation);
            calibration.Save(file);
            terminal.WriteResult(
                arguments,
                CalibrationReport.ToJson(calibration, file.Path),
                string.Join(
                    Environment.NewLine,
                    CalibrationReport.Describe(calibration).Append($"Saved as {file.Path}. Use it with --calibration.")
                )
            );
            return ExitStatus.Success;
        });
        return command;
    }
}
