using System.CommandLine;
using Linescan.Compiler;
using Linescan.Imaging;

namespace Linescan.Cli;

/// <summary>A rig that is calibrated, with the original in place.</summary>
internal sealed record ReadyScan(ILineSource Source, Calibration Calibration, int Rows);

/// <summary>What scan and record share: the rig, its calibration, and the scan's height.</summary>
internal sealed class ScanArguments
{
    private const double A4Inches = 297 / 25.4;

    private readonly Option<int?> _lines = CommonOptions.Count("--lines", "The scan's height. By default the simulated picture's own, and on hardware the length of A4.");
    private readonly Option<string?> _calibration = new("--calibration") { Description = "Use what 'linescan calibrate' saved, and its settings, instead of taking references now.", HelpName = "FILE" };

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
        var (scanner, format) = (bench.Scanner, bench.Scanner.Format);
        var scene = bench.Simulator is null ? null : Simulation.Image(arguments, options.Linear) ?? SimulationArguments.ChartFor(format, arguments.GetValue(_lines));
        int rows = arguments.GetValue(_lines) ?? scene?.Height ?? (int)Math.Round(A4Inches * (format.DotsPerInch ?? 300));
        _ = new Framer(format, rows, options);
        if ((scanner.Carriage?.Length ?? long.MaxValue) - options.Moving(format).ExtraLines() is var room && rows > room)
        {
            throw new LinescanException($"The motor's travel holds {room} rows, not {rows}. Ask for fewer with --lines.");
        }

        var calibration = arguments.GetValue(_calibration) is { } path ? Adopt(path, bench, arguments) : TakeReferences(bench, terminal);
        bench.Show(scene, "Put the original in place");
        return new ReadyScan(bench.MovingLines, calibration, rows);
    }

    private static Calibration TakeReferences(Workbench bench, Terminal terminal)
    {
        if (!bench.IsAttended)
        {
            terminal.Log.WriteLine("Nobody is at the keyboard to show the sensor darkness and white, so only the black level is corrected. See 'linescan calibrate'.");
            return Calibration.BlackLevelOnly;
        }

        int lines = Calibrator.ReferenceLines(bench.Scanner);
        bench.ShowDarkness();
        var dark = Reference.Measure(bench.Scanner, lines, terminal.Cancellation);
        bench.ShowWhite();
        var white = Reference.Measure(bench.MovingLines, lines, terminal.Cancellation);
        try
        {
            return Calibration.From(dark, white);
        }
        catch (LinescanException unusable) when (Diagnosis.Of(bench.Scanner, terminal.Cancellation) is { Symptom: not Symptom.None } diagnosis)
        {
            throw new LinescanException($"The white reference is of no use. {diagnosis.Message}", unusable);
        }
    }

    private Calibration Adopt(string path, Workbench bench, ParseResult arguments)
    {
        var calibration = Calibration.Load(path);
        bench.FixLamp();
        try
        {
            calibration.ApplyTo(bench.Scanner);
            Rig.Override(bench.Scanner, arguments);
            calibration.RequireFits(bench.Scanner.Format, bench.Scanner.Conditions);
            return calibration;
        }
        catch (LinescanException misfit)
        {
            throw new LinescanException($"{Names.OneLine(path)}: {misfit.Message}", misfit);
        }
    }
}
