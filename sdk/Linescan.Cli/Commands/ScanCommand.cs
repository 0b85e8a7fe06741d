using System.CommandLine;
using System.Text.Json.Nodes;
using Linescan.Compiler;
using Linescan.Compiler.Units;
using Linescan.Imaging;
using Linescan.RaspberryPi;
using Linescan.Simulation;

namespace Linescan.Cli.Commands;

internal sealed class ScanCommand
{
    private const double A4Inches = 297 / 25.4;
    private const int MostNumbersShown = 10;

    private readonly Option<string> _output = CommonOptions.Output("The picture to write: .tif, .tiff or .png.");
    private readonly Option<int?> _lines = CommonOptions.Count("--lines", "The picture's height. By default the simulated picture's own, and on hardware the length of A4.");
    private readonly Option<int?> _seed = CommonOptions.Count("--seed", "Decides the simulated sensor's unevenness and noise.", least: int.MinValue);
    private readonly Option<bool> _linear = new("--linear") { Description = "Read and write linear light, not sRGB." };
    private readonly Option<string?> _simulate = new("--simulate")
    {
        Description = "Use the simulator, with this picture or a test chart under the sensor.",
        Arity = ArgumentArity.ZeroOrOne,
        HelpName = "IMAGE",
    };

    public static Command Create(Terminal terminal)
    {
        var scan = new ScanCommand();
        var command = new Command("scan", "Scans a calibrated picture.") { scan._output, scan._simulate, scan._lines, scan._seed, scan._linear };
        var rigArguments = new RigArguments(command);
        command.SetAction(arguments => rigArguments.Compile(arguments, terminal) is { } compiled ? scan.Run(compiled, arguments, terminal) : ExitStatus.Failed);
        return command;
    }

    private static Calibration Calibrate(RigScanner scanner, SimulatedHost? simulator, Terminal terminal)
    {
        void Ask(string request)
        {
            if (simulator is null)
            {
                terminal.Log.Write($"{request}, then press Enter. ");
                Task.Run(terminal.Keyboard!.ReadLine).Wait(terminal.Cancellation);
            }
        }

        // Enough lines to average the noise away, unless they take long.
        Reference Measure(IPicture scene)
        {
            simulator?.Scene = scene;
            return Reference.Measure(scanner, (int)Math.Clamp(4 / scanner.LinePeriod.Seconds, 2, 32), terminal.Cancellation);
        }

        if (simulator is null && terminal.Keyboard is null)
        {
            terminal.Log.WriteLine("Nobody is at the keyboard to show the sensor darkness and white, so only the black level is corrected.");
            scanner.Lamp?.TurnOn(terminal.Cancellation);
            return Calibration.BlackLevelOnly;
        }

        if (scanner.Lamp is null)
        {
            Ask("Turn the lamp off");
        }

        var dark = Measure(UniformPicture.Black);
        scanner.Lamp?.TurnOn(terminal.Cancellation);
        Ask(scanner.Lamp is null ? "Turn the lamp on, over white" : "Put white over the sensor");
        var calibration = Calibration.From(dark, Measure(UniformPicture.White));
        Ask("Put the original in place");
        return calibration;
    }

    private static string Numbers(IReadOnlyList<long> lines) => string.Join(", ", lines.Take(MostNumbersShown)) + (lines.Count > MostNumbersShown ? ", ..." : "");

    private int Run(CompiledRig compiled, ParseResult arguments, Terminal terminal)
    {
        var (format, linear) = (compiled.Program.Format, arguments.GetValue(_linear));
        using var output = ImageFile.Create(arguments.GetRequiredValue(_output));

        // The chart has as many pixels as A4 at 300 dpi, whatever the sensor's width.
        var scene = arguments.GetResult(_simulate) is not { Implicit: false } ? null
            : arguments.GetValue(_simulate) is { } path ? Picture.Load(path, linear)
            : (IPicture)new TestChart(format.Width, arguments.GetValue(_lines) ?? Math.Min(TestChart.A4.Height, TestChart.A4.Width * TestChart.A4.Height / format.Width));
        int rows = arguments.GetValue(_lines) ?? scene?.Height ?? (int)Math.Round(A4Inches * (format.DotsPerInch ?? 300));

        var simulator = scene is null ? null : new SimulatedHost(compiled.Rig, scene, arguments.GetValue(_seed) ?? 0);
        using var scanner = new RigScanner(compiled, simulator ?? PiHost.Open(compiled.Program));
        long room = (scanner.Carriage?.Length ?? long.MaxValue) - (long)Math.Ceiling(format.Segments.Max(segment => segment.RowDelay));
        if (rows > room)
        {
            throw new LinescanException($"The motor's travel holds {room} rows, not {rows}. Ask for fewer with --lines.");
        }

        var calibration = Calibrate(scanner, simulator, terminal);
        simulator?.Scene = scene!;
        var report = terminal.WithProgress("Rows", rows, progress => PageScan.Save(scanner.Carriage ?? (ILineSource)scanner, calibration, rows, output, linear, progress, terminal.Cancellation));

        List<string> faults = [.. (simulator?.Violations ?? []).Distinct()];
        faults.AddRange(report.LostLines.Count == 0 ? [] : [$"{report.LostLines.Count} lines were lost, and are black in the picture: {Numbers(report.LostLines)}."]);
        faults.ForEach(fault => terminal.Log.WriteLine($"linescan: {fault}"));
        PiHost.NoticesOf(scanner.Host).ToList().ForEach(notice => terminal.Log.WriteLine($"linescan: {notice}"));
        if (report.LateLines.Count > 0)
        {
            terminal.Log.WriteLine($"linescan: {report.LateLines.Count} lines were held up, and may be too bright: {Numbers(report.LateLines)}.");
        }

        if (arguments.GetValue(CommonOptions.Json))
        {
            terminal.WriteJson(new()
            {
                ["file"] = output.Path,
                ["width"] = format.Width,
                ["height"] = rows,
                ["channels"] = format.Channels.Count,
                ["pixelRateHz"] = compiled.Program.PixelRateHz,
                ["lostLines"] = new JsonArray([.. report.LostLines.Select(line => JsonValue.Create(line))]),
                ["lateLines"] = new JsonArray([.. report.LateLines.Select(line => JsonValue.Create(line))]),
            });
        }
        else
        {
            terminal.Output.WriteLine($"{output.Path}: {format.Width} x {rows}, {(format.Channels.Count == 1 ? "gray" : "colour")}, at {Quantity.Hertz(compiled.Program.PixelRateHz)}{(simulator is null ? "" : " on the simulator")}");
        }

        return faults.Count == 0 ? ExitStatus.Success : ExitStatus.Failed;
    }
}
