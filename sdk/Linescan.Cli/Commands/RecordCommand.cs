using System.CommandLine;
using Linescan.Cli.Arguments;
using Linescan.Cli.Interaction;
using Linescan.Imaging;

namespace Linescan.Cli.Commands;

internal static class RecordCommand
{
    public static Command Create(Terminal terminal)
    {
        var output = CommonOptions.Output("The recording to write, such as page.lsr.");
        var linear = new Option<bool>("--linear") { Description = "The simulated picture is linear light, not sRGB." };
        var command = new Command("record", "Saves raw lines with their calibration, for 'linescan process'.")
        {
            output,
            linear,
        };
        var scan = new ScanArguments(command);
        command.SetAction(arguments =>
        {
            if (scan.Rig.Load(arguments, terminal) is not { } rig)
            {
                return ExitStatus.Failed;
            }

            string path = arguments.GetRequiredValue(output);
            using var writer = new RecordingWriter(path);
            using var bench = scan.Simulation.Open(rig, arguments, terminal);
            var (source, calibration, rows) = scan.Prepare(
                bench,
                new ImageOptions { Linear = arguments.GetValue(linear) },
                arguments,
                terminal
            );
            int lines = (int)Math.Min(int.MaxValue, (long)rows + source.Format.ExtraLines());

            // The user must be told where the lines so far are.
            terminal.RequireOrderlyEnd();
            try
            {
                var report = terminal.WithProgress("Lines", lines, progress =>
                    writer.Write(source, calibration, lines, progress, terminal.Cancellation)
                );
                var outcome = new Outcome(
                    $"{path}: {report.Lines} lines for {rows} rows",
                    new() { ["file"] = path, ["lines"] = report.Lines },
                    report.LostLines,
                    report.LateLines
                )
                {
                    Overexposure = report.Overexposure,
                };
                outcome.Faults.AddRange(bench.Violations);
                return outcome.Tell(arguments, terminal);
            }
            catch (OperationCanceledException)
            {
                throw new LinescanException($"Cancelled.{writer.Kept}");
            }
        });
        return command;
    }
}
