using System.Diagnostics;
using Linescan.Compiler;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Reading;
using Linescan.Imaging;
using Linescan.Simulation;

namespace Linescan.Benchmarks;

/// <summary>
/// An A4 page at 5 MHz from calibration to TIFF, beside the time that the same lines take on hardware.
/// </summary>
internal static class SimulatedScan
{
    private const int ReferenceLines = 32,
        Rounds = 3;

    public static void Run()
    {
        var clock = Stopwatch.StartNew();
        var rig = BuiltIn.Rigs.First(candidate => candidate.Name == "ilx724ka-pi5");
        var compiled = RigCompiler.Compile(rig, rig.Settings, new DiagnosticBag())!;
        var simulator = new SimulatedHost(rig, UniformPicture.Black, seed: 0);
        using var scanner = new RigScanner(compiled, simulator);
        var dark = Reference.Measure(scanner, ReferenceLines);
        simulator.Scene = UniformPicture.White;
        var calibration = Calibration.From(dark, Reference.Measure(scanner, ReferenceLines));
        simulator.Scene = TestChart.A4;
        string path = Path.Combine(Path.GetTempPath(), $"linescan-{Guid.NewGuid():N}.tif");
        var report = PageScan.Save(scanner, calibration, TestChart.A4.Height, path);
        var (seconds, megabytes) = (clock.Elapsed.TotalSeconds, Process.GetCurrentProcess().PeakWorkingSet64 / 1e6);

        double psnr = Psnr(Picture.Load(path), TestChart.A4);
        double installed = Timing.Medians(Rounds, () =>
            Shell.Run(InstalledTool.Path, "scan", rig.Name, "--simulate", "-o", path).Seconds
        )[0];
        double installedPsnr = Psnr(Picture.Load(path), TestChart.A4);
        File.Delete(path);
        long lines =
            TestChart.A4.Height
            + (long)scanner.Format.Segments.Max(segment => segment.RowDelay)
            + (2 * ReferenceLines)
            + (3 * scanner.Program.Frame.WarmUpLines);
        double onHardware = lines * scanner.LinePeriod.Seconds;
        Console.WriteLine(
            $"{report.Image.Width} x {report.Image.Height}: {onHardware:F2} s on hardware, {installed:F2} s by the tool, {seconds:F2} s by the libraries with a peak of {megabytes:F0} MB; {psnr:F1} dB"
        );
        Score.RequireAgreement(Math.Min(psnr, installedPsnr) > 55, "the chart that was scanned");
        Score.AtMost(
            "a simulated A4 scan by the installed tool beside its duration on hardware",
            installed / onHardware,
            2,
            "times"
        );
        Score.AtMost("the same as a program's first scan, with the JIT's time", seconds / onHardware, 2, "times");
    }

    private static double Psnr(IPicture scanned, TestChart original)
    {
        float[] ours = new float[3 * original.Width],
            theirs = new float[3 * original.Width];
        double squares = 0;
        for (int row = 0; row < original.Height; row++)
        {
            scanned.ReadRow(row, ours);
            original.ReadRow(row, theirs);
            squares += ours.Zip(theirs, (one, other) => Math.Pow(Srgb.FromLinear(one) - Srgb.FromLinear(other), 2))
                .Sum();
        }

        return -10 * Math.Log10(squares / ours.Length / original.Height);
    }
}
