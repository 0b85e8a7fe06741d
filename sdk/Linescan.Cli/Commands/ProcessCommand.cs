using System.CommandLine;
using Linescan.Cli.Arguments;
using Linescan.Cli.Interaction;
using Linescan.Compiler;
using Linescan.Imaging;

namespace Linescan.Cli.Commands;

internal static class ProcessCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("RECORDING") { Description = "What 'linescan record' wrote." };
        var other = new InputFileOption("--calibration", "Use this calibration in place of the recording's own.");
        var command = new Command("process", "Develops a recording into a picture.")
        {
            file,
            other,
            Terminal.JsonOption,
        };
        var image = new ImageArguments(command);
        command.SetAction(arguments =>
        {
            var (path, options) = (arguments.GetRequiredValue(file), image.Options(arguments));
            using var recording = Recording.Open(path);
            var calibration = arguments.GetValue(other) is { } named ? Calibration.Load(named) : recording.Calibration;
            long missing = recording.PlannedLines - recording.LineCount,
                extra = options.Moving(recording.Format).ExtraLines();
            if (recording.LineCount == 0)
            {
                throw new LinescanException($"{Names.OneLine(path)} is cut off before the end of its first line.");
            }

            // Lines after the cut count as lost, so that each line before it reaches the picture in all its colours.
            int rows = (int)Math.Clamp(Math.Min(recording.LineCount, recording.PlannedLines - extra), 1, int.MaxValue);
            using var output = image.Create(arguments);
            var report = terminal.WithProgress("Rows", rows, progress =>
                PageScan.Save(recording.Padded(), calibration, rows, output, options, progress, terminal.Cancellation)
            );

            var outcome = Outcome.Of(
                report with
                {
                    LostLines = [.. report.LostLines.Where(line => line < recording.LineCount)],
                },
                output.Path
            );
            (outcome.Json["lines"], outcome.Json["missingLines"]) = (recording.LineCount, missing);
            if (missing > 0)
            {
                outcome.Faults.Add(
                    $"{Names.OneLine(path)} is cut off: it holds {recording.LineCount} whole lines of "
                        + $"{recording.PlannedLines}, so lines {recording.LineCount} to {recording.PlannedLines - 1} "
                        + "are missing."
                        + (extra > 0 ? $" Up to {extra} rows at the bottom lack a colour." : "")
                );
            }

            return outcome.Tell(arguments, terminal);
        });
        return command;
    }
}
