using Linescan.Imaging;
using Linescan.Tests.Support;

namespace Linescan.Tests.Imaging.Spectra;

public class WavelengthCalibrationTests
{
    [Theory]
    [InlineData(
        CalibrationLamp.Neon,
        560,
        730,
        new[]
        {
            585.25,
            588.19,
            594.48,
            607.43,
            609.62,
            614.31,
            626.65,
            633.44,
            638.30,
            640.22,
            650.65,
            659.90,
            667.83,
            692.95,
            703.24,
        }
    )]
    [InlineData(CalibrationLamp.Mercury, 380, 700, new[] { 404.66, 435.83, 546.07, 576.96, 579.07 })]
    [InlineData(
        CalibrationLamp.Fluorescent,
        380,
        700,
        new[] { 404.66, 435.83, 487.7, 542.4, 546.07, 587.6, 611.6, 631.1 }
    )]
    public void A_lamp_is_matched_on_a_bent_scale_that_runs_either_way(
        CalibrationLamp lamp,
        double first,
        double last,
        double[] lines
    )
    {
        for (int seed = 0; seed < 4; seed++)
        {
            var random = new Random(seed);
            double PixelOf(double nm) =>
                (nm - first) / (last - first) is var t
                    ? Math.Abs((seed % 2 * 2047) - (2047 * (t + (0.04 * t * (t - 1)))))
                    : 0;
            var spectrum = Frames.Load(
                Frames.InRows(
                    Frames.Of(
                        2048,
                        100,
                        seed,
                        2,
                        [.. lines.Select(nm => (PixelOf(nm), (double)random.Next(300, 3000)))]
                    )
                )
            );
            var fit = WavelengthCalibration.FromLamp(spectrum, lamp, degree: 2);
            Assert.All(lines, nm => Assert.Equal(nm, fit.ToNanometres(PixelOf(nm)), 0.1));
        }
    }

    [Fact]
    public void Chance_peaks_seldom_pass_for_a_lamp()
    {
        int passed = Enumerable
            .Range(0, 24)
            .Count(seed =>
            {
                var random = new Random(seed);
                var spectrum = Frames.Load(
                    Frames.InRows(
                        Frames.Of(
                            2048,
                            100,
                            seed,
                            2,
                            [
                                .. Enumerable
                                    .Range(0, 5 + (seed / 3))
                                    .Select(_ => ((double)random.Next(50, 2000), (double)random.Next(300, 3000))),
                            ]
                        )
                    )
                );
                return Record.Exception(() => WavelengthCalibration.FromLamp(spectrum, (CalibrationLamp)(seed % 3)))
                    is null;
            });
        Assert.InRange(passed, 0, 1);
    }

    [Fact]
    public void A_cubic_is_recovered_and_survives_its_file()
    {
        using var folder = new TemporaryFolder();
        WavelengthCalibration
            .Fit(
                Enumerable
                    .Range(0, 8)
                    .Select(i => i * 500.0)
                    .Select(x => (x, 300 + (0.1 * x) + (2e-6 * x * x) - (1e-9 * x * x * x))),
                3648
            )
            .Save(folder.PathOf("w.json"));
        var loaded = WavelengthCalibration.Load(folder.PathOf("w.json"));
        Assert.Equal(300 + 100 + 2 - 1, loaded.ToNanometres(1000), 1e-8);
        Assert.Equal((3648, 8), (loaded.Pixels, loaded.Points.Count));
    }

    [Theory]
    [InlineData("""{ "formatVersion": 1, "pixels": 100, "coefficients": [400, 0.5] }""", null)]
    [InlineData("""{ "formatVersion": 2 }""", "formatVersion is 2")]
    [InlineData("""{ "formatVersion": 1, "pixels": 100, "coefficients": [400, "x"] }""", "coefficients")]
    [InlineData("""{ "formatVersion": 1, "pixels": 100, "coefficients": [400, 1, -0.1] }""", "one way")]
    [InlineData("""{ "formatVersion": 1, "pixels": 1e9, "coefficients": [400, 1] }""", "pixels")]
    [InlineData("[]", "formatVersion")]
    [InlineData("{\n\"formatVersion\": ", "line 2")]
    public void A_file_is_read_or_refused_with_its_fault(string json, string? fault)
    {
        using var folder = new TemporaryFolder();
        var failure = Record.Exception(() =>
            Assert.Equal(405, WavelengthCalibration.Load(folder.Write("w.json", json)).ToNanometres(10))
        );
        Assert.True(
            fault is null
                ? failure is null
                : failure is LinescanException && failure.Message.Contains(fault, StringComparison.Ordinal),
            failure?.Message
        );
    }

    [Fact]
    public void Points_that_cannot_be_meant_are_refused() =>
        Assert.All(
            new (double, double)[][]
            {
                [(1, 400)],
                [(1, 400), (1, 500)],
                [(1, 400), (200, 500)],
                [(1, 400), (2, double.NaN)],
                [(1, 400), (50, 600), (90, 500)],
            },
            points => Assert.Throws<LinescanException>(() => WavelengthCalibration.Fit(points, 100))
        );
}
