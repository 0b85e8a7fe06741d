using System.CommandLine;
using Linescan.Cli.Bench;
using Linescan.Cli.Interaction;
using Linescan.Imaging;

namespace Linescan.Cli.Arguments;

/// <summary>A rig that is calibrated, with the original in place.</summary>
internal sealed record ReadyScan(ILineSource Source, Calibration Calibration, int Rows);

/// <summary>What scan and record share: the rig, its calibration, and the scan's height.</summary>
internal sealed class ScanArguments
{
    private readonly Option<int?> _lines = CommonOptions.Count(
        "--lines",
        "The scan's height. By default the simulated picture's own, and on hardware the length of A4."
    );
    private readonly InputFileOption _calibration = new(
        "--calibration",
        "Use what 'linescan calibrate' saved, and its settings, instead of taking references now."
    );

    public ScanArguments(Command command)
    {
        (Rig, Simulation) = (new RigArguments(command), new SimulationArguments(command, takesImage: true));
        command.Add(_lines);
        command.Add(_calibration);
    }

    public RigArguments Rig { get; }

    public SimulationArguments Simulation { get; }

    public ReadyScan Prepare(Workbench bench, ImageOptions options, ParseResult arguments, Terminal terminal)
    {
        var format = bench.Scanner.Format;
        var scene = bench.Simulator is null
            ? null
            : Simulation.Image(arguments, options.Linear)
                ?? SimulationArguments.ChartFor(format, arguments.GetValue(_lines));
        int rows = arguments.GetValue(_lines) ?? bench.DefaultRows(format, scene);
        bench.CheckFits(rows, options);
        var calibration = arguments.GetValue(_calibration) is { } path
            ? bench.LoadCalibration(path, Rig.Overrides(arguments))
            : bench.TakeReferences(terminal.Cancellation);
        if (!bench.IsAttended && arguments.GetValue(_calibration) is null)
        {
            terminal.Log.WriteLine(
                "Nobody is at the keyboard to show the sensor darkness and white, so only the black level is corrected. See 'linescan calibrate'."
            );
        }

        bench.ShowOriginal(scene, "Put the original in place", terminal.Cancellation);
        return new ReadyScan(bench.MovingLines, calibration, rows);
    }
}
