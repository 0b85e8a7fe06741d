using System.CommandLine;
using Linescan.Cli.Arguments;
using Linescan.Cli.Interaction;
using Linescan.Compiler.Units;
using Linescan.Imaging;

namespace Linescan.Cli.Commands;

internal static class ScanCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("scan", "Scans a calibrated picture.");
        var (scan, image) = (new ScanArguments(command), new ImageArguments(command));
        command.SetAction(arguments =>
        {
            if (scan.Rig.Load(arguments, terminal) is not { } rig)
            {
                return ExitStatus.Failed;
            }

            var options = image.Options(arguments);
            if (options.Reverse && rig.SummedRows > 1)
            {
                terminal.Report(
                    $"warning: mode {rig.Program.Mode} adds up rows in one direction of travel (TDI), so --reverse blurs the picture. "
                        + "Turn the sensor round, or choose a mode without TDI."
                );
            }

            using var output = image.Create(arguments);
            using var bench = scan.Simulation.Open(rig, arguments, terminal);
            var (source, calibration, rows) = scan.Prepare(bench, options, arguments, terminal);
            var report = terminal.WithProgress("Rows", rows, progress =>
                PageScan.Save(source, calibration, rows, output, options, progress, terminal.Cancellation)
            );

            double rate = bench.Scanner.Program.PixelRateHz;
            var outcome = Outcome.Of(
                report,
                output.Path,
                $", at {Quantity.Hertz(rate)}{(bench.Simulator is null ? "" : " on the simulator")}"
            );
            outcome.Json["pixelRateHz"] = rate;
            outcome.Faults.AddRange(bench.Violations);
            return outcome.Tell(arguments, terminal);
        });
        return command;
    }
}
