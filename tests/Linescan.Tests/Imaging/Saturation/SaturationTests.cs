using Linescan.Compiler;
using Linescan.Imaging;
using Linescan.Simulation;
using Linescan.Simulation.Parts;
using Linescan.Tests.Support;
using UnitsNet;

namespace Linescan.Tests.Imaging.Saturation;

/// <summary>
/// The rig is a TCD1304 straight on a 12-bit converter of 3.3 V, so that the sensor saturates first. Its datasheet
/// promises 0.45 V and calls 0.6 V typical. The driver always believes that; the simulated sensor may swing 1.9 V.
/// </summary>
public sealed class SaturationTests : IDisposable
{
    private const double Typical = 0.6,
        Wide = 1.9,
        CodesPerVolt = 4096 / 3.3;
    private const string Unamplified = "\"analog\": { \"gain\": 1, \"inverts\": false, \"offset\": \"0 V\" }";

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Typical, 0.62)]
    [InlineData(Typical, 0.96)]
    [InlineData(Typical, 30)]
    [InlineData(Wide, 2)]
    public void A_white_that_saturates_the_sensor_is_refused(double saturation, double white)
    {
        using var bench = new Bench(saturation, white);
        Assert.Contains("sensor is saturated", Assert.Throws<LinescanException>(bench.TakeReferences).Message);
        Assert.Contains(
            "saturated",
            Assert.Throws<LinescanException>(() => bench.Calibrate(keepsExposure: true)).Message
        );
    }

    [Theory]
    [InlineData(Typical, 0.55)]
    [InlineData(Wide, 0.6)]
    [InlineData(Wide, 1.2)]
    [InlineData(Wide, 1.75)]
    public void A_linear_white_past_the_datasheets_figure_gives_mid_gray(double saturation, double white)
    {
        using var bench = new Bench(saturation, white);
        var exposure = bench.Scanner.Exposure;
        foreach (var calibration in new[] { bench.TakeReferences(), bench.Calibrate(keepsExposure: true) })
        {
            bench.Simulator.Scene = new UniformPicture(0.5f);
            var row = PageScan.ReadRows(bench.Scanner, calibration, 1, new() { Linear = true }).Single();
            Assert.Equal(0.5, row.Samples.Span.Mean() / 65535, 0.005);
            bench.Simulator.Scene = UniformPicture.White;
            Assert.Equal(
                Overexposure.None,
                PageScan.Save(bench.Scanner, calibration, 2, _folder.PathOf("a.png")).Overexposure
            );
        }

        Assert.Equal(Symptom.None, Diagnosis.Of(bench.Scanner).Symptom);
        Assert.Equal(exposure, bench.Scanner.Exposure);
    }

    [Theory]
    [InlineData(Typical)]
    [InlineData(Wide)]
    public void A_calibration_measures_the_level_and_marks_a_brighter_scan_then_and_later(double saturation)
    {
        using var bench = new Bench(saturation, white: 0.36);
        bench.Calibrate(keepsExposure: false).Save(_folder.PathOf("c.json"));
        var calibration = Calibration.Load(_folder.PathOf("c.json"));
        Assert.Equal(0.98 * saturation, calibration.Conditions!.Limits![0].Saturation!.Value / CodesPerVolt, 0.02);

        bench.Simulator.Lamp *= 10;
        bench.Simulator.Scene = new Bands(0.05f, 0.05f, 0.05f, 1);
        var recorded = Recording.Save(bench.Scanner, calibration, 2, _folder.PathOf("a.lsr"));
        using var recording = Recording.Open(_folder.PathOf("a.lsr"));
        var developed = PageScan.Save(recording, recording.Calibration, 2, _folder.PathOf("a.png"));
        var quarter = new Overexposure(2 * 3648, 2 * 912, 0);
        Assert.Equal((quarter, quarter, false), (recorded.Overexposure, developed.Overexposure, developed.IsClean));
        Assert.True(PageScan.ReadRows(recording, calibration, 1).Single().IsClipped);
        Assert.False(
            PageScan.ReadRows(recording, calibration, 1, new() { Crop = new Crop(0, 0, 2700, 1) }).Single().IsClipped
        );

        var run = ToolRun.Of("process", _folder.PathOf("a.lsr"), "-o", _folder.PathOf("b.png"), "--json");
        Assert.Equal((1, 1824), (run.Status, (int)run.Json["clippedSamples"]!));
        Assert.Contains("1824 samples (25%) are clipped", run.Log);
    }

    [Theory]
    [InlineData(Typical, "", 3648, 0)]
    [InlineData(Wide, "", 0, 3648)]
    [InlineData(Wide, "\"min\": \"1.9 V\", \"typ\": \"1.9 V\"", 0, 0)]
    [InlineData(Wide, "\"max\": \"0.9 V\"", 3648, 0)]
    public void Without_a_calibration_a_flat_top_or_a_stated_level_marks_and_the_datasheet_casts_doubt(
        double saturation,
        string stated,
        int clipped,
        int doubtful
    )
    {
        using var bench = new Bench(saturation, white: 1, believed: stated);
        var report = PageScan.Save(bench.Scanner, Calibration.BlackLevelOnly, 1, _folder.PathOf("a.png"));
        Assert.Equal((clipped, doubtful), (report.Overexposure.Clipped, report.Overexposure.Doubtful));
        Assert.Equal(clipped == 0, report.IsClean);
    }

    [Theory]
    [InlineData(Typical, true)]
    [InlineData(Wide, false)]
    public void A_recorded_white_is_judged_by_its_flatness(double saturation, bool isRefused)
    {
        using var bench = new Bench(saturation, white: 1);
        Recording.Save(bench.Scanner, Calibration.BlackLevelOnly, 8, _folder.PathOf("white.lsr"));
        using var recording = Recording.Open(_folder.PathOf("white.lsr"));
        Assert.Equal(
            isRefused,
            Record.Exception(() => Calibration.FromWhite(Reference.Measure(recording, 8))) is LinescanException
        );
        Assert.Equal(isRefused ? 3648 : 0, Spectrum.Measure(recording, 8).Clipped.Count(flag => flag));
    }

    [Theory]
    [InlineData(Typical, true)]
    [InlineData(Wide, false)]
    public void An_older_calibration_from_a_saturated_white_is_refused_when_it_is_used(
        double saturation,
        bool isRefused
    )
    {
        using var bench = new Bench(saturation, white: 1);
        var older = Calibration.FromWhite(Reference.Measure(new WithoutLimits(bench.Scanner), 8));
        Assert.Equal(
            isRefused,
            Record.Exception(() => older.ApplyTo(bench.Scanner))?.Message.Contains("saturated white") ?? false
        );
    }

    [Theory]
    [InlineData(Typical)]
    [InlineData(Wide)]
    public void An_absorbance_is_right_or_empty(double saturation)
    {
        // The reference is 0.24 V on the left and 1.2 V on the right, and the sample passes a tenth.
        using var bench = new Bench(saturation, white: 1.2);
        bench.Simulator.Scene = new Bands(0.2f, 1);
        var reference = Spectrum.Measure(bench.Scanner, 4);
        bench.Simulator.Scene = new Bands(0.02f, 0.1f);
        var absorbance = Spectrum.Measure(bench.Scanner, 4).WithReference(reference).Absorbance!;
        Assert.Equal(1, absorbance.Take(1824).Average(), 0.02);
        Assert.Equal(saturation == Wide ? 1 : double.NaN, absorbance.Skip(1824).Average(), 0.02);
        Assert.Equal(saturation == Wide ? 0 : 1824, reference.Clipped.Count(flag => flag));
        Assert.Empty(reference.Notices);
    }

    [Theory]
    [MemberData(nameof(Calibrating.CalibratorTests.Rigs), MemberType = typeof(Calibrating.CalibratorTests))]
    public void Every_rig_refuses_too_much_light_and_marks_it_in_a_spectrum(string rig)
    {
        var compiled = TestRigs.Compile(rig, rig == "tcd2964bfg-pi5" ? "\"mode\": \"600dpi\"" : "");
        var lamp = Illuminance.FromLux(5 * AutomaticLamp.LuxFor(compiled.Setup, compiled.Program));
        using var scanner = new RigScanner(
            compiled,
            new SimulatedHost(compiled.Rig, UniformPicture.White, seed: 1) { Lamp = lamp }
        );
        Assert.Contains(
            "clipped",
            Assert.Throws<LinescanException>(() => Calibration.FromWhite(Reference.Measure(scanner, 2))).Message
        );
        Assert.DoesNotContain(false, Spectrum.Measure(scanner, 2).Clipped);
    }

    [Theory]
    [InlineData(2900, true)]
    [InlineData(5000, false)]
    public void A_saved_band_with_uneven_pixels_is_marked_where_it_is_cut_off(double saturation, bool isCut)
    {
        var random = new Random(3);
        double Band(int pixel) =>
            3500 * Math.Exp(-Math.Pow((pixel - 1000) / 400.0, 2)) * (0.97 + (0.06 * random.NextDouble()));
        var frame = Enumerable
            .Range(0, 2000)
            .Select(pixel => 100 + (int)Math.Min(saturation, Band(pixel)) + random.Next(3));
        var clipped = Spectrum.Load(_folder.Write("band.txt", string.Join('\n', frame))).Clipped;

        // The band passes 2900 within 173 pixels of its middle.
        Assert.Equal(isCut ? 300 : 0, clipped.Skip(850).Take(300).Count(flag => flag));
        Assert.DoesNotContain(true, clipped.Take(780).Concat(clipped.Skip(1220)));
    }

    private static CompiledRig Compile(string saturation) =>
        TestRigs.Compile(
            "tcd1304-pi5",
            $"\"sensor\": \"Own\", {Unamplified}",
            new SourceFile(
                "Own.sensor.json",
                $$"""{ "formatVersion": 1, "extends": "TCD1304", "figures": { "saturation": { {{saturation}} } } }"""
            )
        );

    private sealed class Bench : IDisposable
    {
        /// <param name="saturation">Where the simulated sensor saturates, in volts.</param>
        /// <param name="white">The volts that white would give a sensor that never saturates.</param>
        /// <param name="believed">What the driver's definition adds to the datasheet's figure.</param>
        public Bench(double saturation, double white, string believed = "")
        {
            var (real, driver) = (
                Compile(FormattableString.Invariant($"\"typ\": \"{saturation} V\"")),
                Compile(believed)
            );
            double voltsPerLux =
                PhotodiodeRow.SensitivityOf(real.Setup.Sensor, Channel.Gray)
                * driver.Program.Channels[0].ExposureSeconds;
            var lamp = Illuminance.FromLux(white / voltsPerLux);
            Simulator = new SimulatedHost(real.Rig, UniformPicture.White, seed: 4) { Lamp = lamp };
            Scanner = new RigScanner(driver, Simulator);
        }

        public SimulatedHost Simulator { get; }

        public RigScanner Scanner { get; }

        public Calibration TakeReferences() => TestScans.Calibrate(Scanner, Simulator);

        public Calibration Calibrate(bool keepsExposure) =>
            new Calibrator { KeepsExposure = keepsExposure }.Run(Scanner, target =>
                Simulator.Scene = target == CalibrationTarget.Dark ? UniformPicture.Black : UniformPicture.White
            );

        public void Dispose() => Scanner.Dispose();
    }

    private sealed class Bands(params float[] levels) : IPicture
    {
        public int Width => levels.Length;

        public int Height => 1;

        public void ReadRow(int row, Span<float> linearRgb)
        {
            for (int i = 0; i < 3 * levels.Length; i++)
            {
                linearRgb[i] = levels[i / 3];
            }
        }
    }

    private sealed class WithoutLimits(ILineSource source) : ILineSource
    {
        public LineFormat Format => source.Format;

        public ScanConditions? Conditions => source.Conditions! with { Limits = null };

        public IEnumerable<IRawLine> ReadRawLines(long count, CancellationToken cancellation = default) =>
            source.ReadRawLines(count, cancellation);
    }
}
