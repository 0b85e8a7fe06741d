using System.Diagnostics;
using Linescan.Imaging;
using Linescan.Tests.Support;

namespace Linescan.Benchmarks;

/// <summary>A 5 GB picture beside one with a tenth of its rows, each read back by libtiff and libvips.</summary>
internal static class LargePicture
{
    private const int Width = 40_000,
        Rows = 21_000;

    public static void Run()
    {
        var (small, large) = (Write(Rows / 10), Write(Rows));
        Console.WriteLine(
            $"ten times the rows: {large.Seconds / small.Seconds:F1} times the time, {large.Megabytes / small.Megabytes:F2} times the memory"
        );
    }

    private static (double Seconds, double Megabytes) Write(int rows)
    {
        using var folder = new TemporaryFolder();
        var (path, source, calibration) = (
            folder.PathOf("large.tif"),
            new NoiseSource(Width, 0, 50_000),
            NoiseSource.Calibrate(Width)
        );
        var (seconds, megabytes) = (
            Timing.Seconds(() => PageScan.Save(source, calibration, rows, path)),
            Process.GetCurrentProcess().PeakWorkingSet64 / 1e6
        );

        string info = Shell.Run("tiffinfo", "-D", path).Output;
        Score.RequireAgreement(
            info.Contains($"Width: {Width} Image Length: {rows}", StringComparison.Ordinal)
                && info.Contains("600, 600 pixels/inch", StringComparison.Ordinal),
            "libtiff"
        );
        Score.RequireAgreement(ReadBack.EndsLike(path, source, calibration, rows), "libvips");
        Console.WriteLine(
            $"{Width} x {rows}: {new FileInfo(path).Length / 1e9:F2} GB in {seconds:F1} s, peak {megabytes:F0} MB"
        );
        return (seconds, megabytes);
    }
}
