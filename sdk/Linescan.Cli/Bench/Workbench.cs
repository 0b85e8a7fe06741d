using Linescan.Cli.Interaction;
using Linescan.Compiler;
using Linescan.Compiler.Diagnostics;
using Linescan.Hosting;
using Linescan.Imaging;
using Linescan.RaspberryPi;
using Linescan.Simulation;
using Linescan.Simulation.Parts;
using UnitsNet;

namespace Linescan.Cli.Bench;

/// <summary>An open rig, and the way to change what it sees: on the simulator by setting the scene, on hardware by asking the person.</summary>
internal sealed class Workbench : IDisposable
{
    private const double A4Inches = 297 / 25.4;

    private readonly Terminal _terminal;

    /// <param name="compiled">The rig.</param>
    /// <param name="host">What to run it on, if not this computer's pins.</param>
    /// <param name="terminal">Where a person may be.</param>
    public Workbench(CompiledRig compiled, ILineHost? host, Terminal terminal)
    {
        (Simulator, _terminal) = (host as SimulatedHost, terminal);
        if (Simulator is null)
        {
            terminal.RequireOrderlyEnd();
        }

        Scanner = new RigScanner(compiled, host ?? PiHost.Open(compiled.Program));
    }

    public RigScanner Scanner { get; }

    public SimulatedHost? Simulator { get; }

    /// <summary>Whether anything can be done about what the sensor sees.</summary>
    public bool IsAttended => Simulator is not null || _terminal.Keyboard is not null;

    /// <summary>The limits that the simulator saw broken.</summary>
    public IEnumerable<string> Violations => (Simulator?.Violations ?? []).Distinct();

    /// <summary>The carriage's lines, if there is one.</summary>
    public ILineSource MovingLines => Scanner.Carriage ?? Scanner.Lines;

    /// <summary>Sets the simulator's lamp by the rig file's own exposure, so that it is the same when a calibration is made and when it is used.</summary>
    public void FixLamp()
    {
        var rig = Scanner.Source.Rig;
        var own = RigCompiler.Compile(rig, rig.Settings with { Mode = Scanner.Program.Mode }, new DiagnosticBag()) ?? Scanner.Compiled;
        Simulator?.Lamp = Illuminance.FromLux(AutomaticLamp.LuxFor(own.Setup, own.Program));
    }

    /// <summary>The scene's own height, or else that of A4, as far as the motor reaches.</summary>
    public int DefaultRows(LineFormat format, IPicture? scene) =>
        (int)Math.Clamp(RowsInTravel(format), 1, scene?.Height ?? (int)Math.Round(A4Inches * (format.DotsPerInch ?? 300)));

    /// <summary>Finds what is wrong with a scan before anything moves, and gives the rows that it reads.</summary>
    public int CheckFits(int rows, ImageOptions options)
    {
        int needed = rows > 0 ? new Framer(Scanner.Format, rows, options).RowsNeeded : throw new LinescanException("A scan needs at least one row.");
        return RowsInTravel(options.Moving(Scanner.Format)) is var room && needed <= room ? needed : throw new LinescanException($"The motor's travel holds {room} rows, not {needed}. Ask for fewer.");
    }

    /// <summary>Takes references with the settings as they are, if the light can be changed.</summary>
    public Calibration TakeReferences(CancellationToken cancellation)
    {
        if (!IsAttended)
        {
            return Calibration.BlackLevelOnly;
        }

        int lines = Calibrator.ReferenceLines(Scanner);
        ShowDarkness();
        var dark = Reference.Measure(Scanner, lines, cancellation);
        Show(CalibrationTarget.White);
        var white = Reference.Measure(MovingLines, lines, cancellation);
        try
        {
            return Calibration.From(dark, white);
        }
        catch (LinescanException unusable)
        {
            var diagnosis = Diagnosis.Of(Scanner, cancellation);
            throw diagnosis.Symptom == Symptom.None ? unusable : new LinescanException($"The white reference is of no use. {diagnosis.Message}", unusable);
        }
    }

    /// <summary>What a person must do for the sensor to see a target; null if the rig does it all.</summary>
    public string? RequestFor(CalibrationTarget target) => (target, Scanner.Lamp) switch
    {
        (CalibrationTarget.Dark, null) => "Turn the lamp off",
        (CalibrationTarget.Dark, _) => null,
        (CalibrationTarget.White, null) => "Turn the lamp on, over white",
        (CalibrationTarget.White, _) => "Put white over the sensor",
        _ => "Put a gray card over the sensor",
    };

    public void Show(CalibrationTarget target)
    {
        if (target == CalibrationTarget.Dark)
        {
            ShowDarkness();
        }
        else
        {
            Show(target == CalibrationTarget.White ? UniformPicture.White : new UniformPicture(0.5f), RequestFor(target));
        }
    }

    public void ShowDarkness()
    {
        Scanner.Lamp?.TurnOff();
        Arrange(UniformPicture.Black, RequestFor(CalibrationTarget.Dark));
    }

    /// <summary>Turns the lamp on, and gives the simulator a scene or the person a request.</summary>
    public void Show(IPicture? scene, string? request)
    {
        Scanner.Lamp?.TurnOn(_terminal.Cancellation);
        Arrange(scene, request);
    }

    public void Dispose()
    {
        foreach (string notice in PiHost.NoticesOf(Scanner.Host))
        {
            _terminal.Report(notice);
        }

        Scanner.Dispose();
    }

    private long RowsInTravel(LineFormat format) => (Scanner.Carriage?.Length ?? long.MaxValue) - format.ExtraLines();

    private void Arrange(IPicture? scene, string? request)
    {
        if (Simulator is not null)
        {
            Simulator.Scene = scene ?? Simulator.Scene;
        }
        else if (request is not null && _terminal.Keyboard is { } keyboard)
        {
            _terminal.Log.Write($"{request}, then press Enter. ");
            Task.Run(keyboard.ReadLine).Wait(_terminal.Cancellation);
        }
    }
}
