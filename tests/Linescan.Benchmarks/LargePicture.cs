using System.Diagnostics;
using System.Globalization;
using Linescan.Imaging;

namespace Linescan.Benchmarks;

/// <summary>A 5 GB picture beside one with a tenth of its rows, each read back by libtiff and libvips.</summary>
internal static class LargePicture
{
    private const int Width = 40_000, Rows = 21_000;

    public static void Run()
    {
        var (path, calibration) = (Path.Combine(Path.GetTempPath(), $"linescan-{Guid.NewGuid():N}.tif"), NoiseSource.Calibrate(Width));
        (double Seconds, double Megabytes) Write(int rows)
        {
            var (source, clock) = (new NoiseSource(Width, 0, 50_000), Stopwatch.StartNew());
            PageScan.Save(source, calibration, rows, path);
            var cost = (clock.Elapsed.TotalSeconds, Process.GetCurrentProcess().PeakWorkingSet64 / 1e6);

            // The lines repeat after seven.
            ushort expected = PageScan.ReadRows(source, calibration, ((rows - 1) % 7) + 1).Select(row => row.Samples.Span[^1]).Last();
            string point = Shell.Run("vips", "getpoint", path, $"{Width - 1}", $"{rows - 1}").Output, info = Shell.Run("tiffinfo", "-D", path).Output;
            bool agrees = double.Parse(point.Split(' ')[2], CultureInfo.InvariantCulture) == expected && info.Contains($"Width: {Width} Image Length: {rows}", StringComparison.Ordinal) && info.Contains("600, 600 pixels/inch", StringComparison.Ordinal);
            Console.WriteLine($"{Width} x {rows}: {new FileInfo(path).Length / 1e9:F2} GB in {cost.TotalSeconds:F1} s, peak {cost.Item2:F0} MB");
            File.Delete(path);
            return agrees ? cost : throw new InvalidOperationException($"The picture read back wrongly:\n{point}\n{info}");
        }

        var (small, large) = (Write(Rows / 10), Write(Rows));
        Console.WriteLine($"ten times the rows: {large.Seconds / small.Seconds:F1} times the time, {large.Megabytes / small.Megabytes:F2} times the memory");
    }
}
