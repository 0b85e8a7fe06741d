using Linescan.Compiler;
using Linescan.Compiler.Diagnostics;
using Linescan.Imaging;
using Linescan.RaspberryPi;
using Linescan.Simulation;
using Linescan.Simulation.Parts;
using UnitsNet;

namespace Linescan.Cli;

/// <summary>An open rig, and the way to change what it sees: on the simulator by setting the scene, on hardware by asking the person.</summary>
internal sealed class Workbench : IDisposable
{
    private readonly Terminal _terminal;

    public Workbench(CompiledRig compiled, SimulatedHost? simulator, Terminal terminal) =>
        (Simulator, Scanner, _terminal) = (simulator, new RigScanner(compiled, simulator ?? PiHost.Open(compiled.Program)), terminal);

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

    public void Show(CalibrationTarget target)
    {
        Action show = target switch
        {
            CalibrationTarget.Dark => ShowDarkness,
            CalibrationTarget.White => ShowWhite,
            _ => () => Show(new UniformPicture(0.5f), "Put a gray card over the sensor"),
        };
        show();
    }

    public void ShowDarkness()
    {
        Scanner.Lamp?.TurnOff();
        Arrange(UniformPicture.Black, Scanner.Lamp is null ? "Turn the lamp off" : null);
    }

    public void ShowWhite() => Show(UniformPicture.White, Scanner.Lamp is null ? "Turn the lamp on, over white" : "Put white over the sensor");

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
            _terminal.Log.WriteLine($"linescan: {notice}");
        }

        Scanner.Dispose();
    }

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
