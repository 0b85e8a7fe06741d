using Linescan.Imaging;
using Linescan.Tests.Support;

namespace Linescan.Benchmarks;

/// <summary>
/// The installed tool develops a gigabyte of recording into a new TIFF, beside <c>cp</c>. The recording is in the page
/// cache for both.
/// </summary>
internal static class RecordingToTiff
{
    private const int Width = 7450,
        Lines = 24_000,
        Rounds = 5;

    public static void Run()
    {
        using var folder = new TemporaryFolder();
        var (recording, output, source, calibration) = (
            folder.PathOf("page.lines"),
            folder.PathOf("page.tif"),
            new NoiseSource(Width, 0, 50_000),
            NoiseSource.Calibrate(Width)
        );
        Recording.Save(source, calibration, Lines, recording);
        Func<double> Afresh(string program, params string[] arguments) =>
            () =>
            {
                File.Delete(output);
                Shell.Run("sync");
                return Shell.Run(program, arguments).Seconds;
            };

        string[] copy = ["--reflink=never", recording, output],
            process = ["process", recording, "-o", output];
        double[] times = Timing.Medians(
            Rounds,
            Afresh("cp", copy),
            Afresh("sh", ["-c", """cp "$@" && sync "$3" """, "sh", .. copy]),
            Afresh(InstalledTool.Path, [.. process, "--linear"]),
            Afresh(InstalledTool.Path, process)
        );

        int rows = Lines - (2 * NoiseSource.RowSpacing);
        Score.RequireAgreement(
            ReadBack.EndsLike(output, source, calibration, rows),
            "libvips, reading the picture back,"
        );
        Console.WriteLine(
            $"{new FileInfo(recording).Length / 1e9:F2} GB: cp {times[0]:F2} s, cp and sync {times[1]:F2} s, linear TIFF {times[2]:F2} s, sRGB TIFF {times[3]:F2} s"
        );
        Score.AtMost("recording to sRGB TIFF beside cp", times[3] / times[0], 2, "times");
    }
}
