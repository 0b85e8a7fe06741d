using System.Globalization;
using System.Xml.Linq;
using Linescan.Tests.Imaging.Spectra;
using Linescan.Tests.Support;

namespace Linescan.Tests.Cli.Commands;

public sealed class SpectrumTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Peaks_come_tallest_first_and_the_csv_reads_back()
    {
        string frames = Write("a.txt", Frames.Of(3694, 3900, 1, 4, (500.25, -400), (1550, -1200)));
        foreach (
            var run in new[]
            {
                Run(frames, "--sensor", "TCD1304", "-o", _folder.PathOf("out.csv"), "--json"),
                Run(_folder.PathOf("out.csv"), "--json"),
            }
        )
        {
            var peaks = run.Json["peaks"]!.AsArray();
            Assert.Equal([1550, 500.25], peaks.Select(peak => Math.Round((double)peak!["pixel"]! * 4) / 4));
            Assert.Equal(1200, (double)peaks[0]!["height"]!, 1.5);
            Assert.False((bool)peaks[0]!["clipped"]!);
            Assert.True(peaks[0]!.AsObject().TryGetPropertyValue("wavelengthNm", out var nm) && nm is null);
        }

        Assert.False((bool)Run(frames, "--polarity", "rising", "--json").Json["inverted"]!);
    }

    [Fact]
    public void A_tenth_of_the_light_is_an_absorbance_of_one_and_a_name_stays_text()
    {
        const string Name = "=a_{1} & 'b'.txt";
        var run = Run(
            Write(Name, Frames.Of(200, 100, 1, 10, (100, 300))),
            "--reference",
            Write("full", Frames.Of(200, 100, 2, 10, (100, 3000))),
            "--dark",
            Write("dark", Frames.Of(200, 100, 3, 1)),
            "--point",
            "0=400,100=450",
            "-o",
            _folder.PathOf("out.csv"),
            "--plot",
            _folder.PathOf("out.svg")
        );
        Assert.Equal((0, ""), (run.Status, run.Log));
        string[] rows = File.ReadAllLines(_folder.PathOf("out.csv"));
        Assert.Equal("pixel,wavelength_nm,signal,clipped,transmittance,absorbance", rows[0]);
        Assert.EndsWith(",0,,", rows[1], StringComparison.Ordinal);
        double[] top =
        [
            .. rows[101].Split(',').Select(cell => Math.Round(double.Parse(cell, CultureInfo.InvariantCulture), 2)),
        ];
        Assert.Equal((100, 450, 0.1, 1), (top[0], top[1], top[4], top[5]));
        Assert.Contains(
            Name,
            XDocument.Load(_folder.PathOf("out.svg")).Root!.Value.Replace("\u200B", "", StringComparison.Ordinal),
            StringComparison.Ordinal
        );
        Assert.Equal(0, Run(_folder.PathOf("out.csv")).Status);
    }

    [Theory]
    [InlineData("tcd1304-pi5", 3648)]
    [InlineData("s11639-pi5", 2048)]
    public void The_simulated_lamp_calibrates_a_rig(string rig, int pixels)
    {
        string saved = _folder.PathOf("w.json");
        var run = Run(rig, "--simulate", "--lines", "3", "--lamp", "mercury", "--save-wavelengths", saved, "--json");
        Assert.Equal(0, run.Status);
        Assert.Equal(350, (double)run.Json["calibration"]!["coefficients"]![0]!, 0.05);
        Assert.Equal(300.0 / (pixels - 1), (double)run.Json["calibration"]!["coefficients"]![1]!, 0.0001);
        Assert.Equal(
            546.07,
            (double)
                Run(rig, "--simulate", "--lines", "1", "--seed", "4", "--wavelengths", saved, "--json").Json["peaks"]![
                    0
                ]!["wavelengthNm"]!,
            0.05
        );
        Assert.Contains(
            $"has {pixels} pixels",
            Run(Write("short", Frames.Of(200, 0, 1, 1)), "--wavelengths", saved).Log,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(2, "is for a rig", "--lines", "4")]
    [InlineData(2, "not mercury", "--lamp", "sodium")]
    [InlineData(2, "such as", "--point", "12")]
    [InlineData(2, "only one", "--lamp", "neon", "--point", "1=2")]
    [InlineData(2, "need --lamp", "--degree", "2")]
    [InlineData(2, ".svg", "--plot", "a.png")]
    [InlineData(1, "do not match", "--lamp", "neon")]
    [InlineData(1, "TCD1304", "--sensor", "TCD1340")]
    [InlineData(1, "no such file", "--dark", "missing.txt")]
    [InlineData(1, "no frame is named", "--column", "b")]
    public void A_failure_is_one_line_and_leaves_no_file(int status, string expected, params string[] options)
    {
        var run = Run([
            Write("a.txt", Frames.Of(200, 0, 1, 3, (50, 100))),
            "-o",
            _folder.PathOf("out.csv"),
            .. options,
        ]);
        Assert.Equal(status, run.Status);
        Assert.Contains(expected, Assert.Single(run.LogLines), StringComparison.Ordinal);
        Assert.Single(Directory.GetFiles(_folder.Path));
    }

    [Fact]
    public void The_frames_are_not_written_over() =>
        Assert.Equal(2, Run(Write("a.csv", Frames.Of(200, 0, 1, 1)), "-o", _folder.PathOf("a.csv")).Status);

    private static ToolRun Run(params string[] arguments) => ToolRun.Of(["spectrum", .. arguments]);

    private string Write(string name, double[] frame) => _folder.Write(name, Frames.InRows(frame));
}
