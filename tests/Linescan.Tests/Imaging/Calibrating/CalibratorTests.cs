using Linescan.Compiler;
using Linescan.Imaging;
using Linescan.Simulation;
using Linescan.Tests.Support;
using UnitsNet;

namespace Linescan.Tests.Imaging.Calibrating;

public class CalibratorTests
{
    public static TheoryData<string> Rigs =>
        [
            .. Linescan
                .Compiler.Reading.BuiltIn.Rigs.Select(rig => rig.Name)
                .Where(name => name.EndsWith("pi5", StringComparison.Ordinal)),
            "tcd1304-pi4",
        ];

    [Theory]
    [MemberData(nameof(Rigs))]
    public void Each_rig_calibrates_and_its_saved_calibration_gives_the_picture_back(string rig)
    {
        using var folder = new TemporaryFolder();
        var compiled = TestRigs.Compile(rig, rig == "tcd2964bfg-pi5" ? "\"mode\": \"600dpi\"" : "");
        var (simulator, calibration) = Calibrate(compiled, compiled);
        calibration.Save(folder.PathOf("c.json"));

        using var fresh = new RigScanner(compiled, simulator);
        var loaded = Calibration.Load(folder.PathOf("c.json"));
        loaded.ApplyTo(fresh);

        Assert.Null(fresh.MeasuredLayout);
        Assert.Empty(loaded.BadSamples);
        Assert.InRange(TestScans.WorstRowPsnr(fresh, simulator, calibration: loaded), 40, 100);
    }

    // The datasheet's 2.0, 3.2 and 2.5 V per lux second, and 80% of its least saturation of 2 V, over the 4% by which
    // the brightest pixels stand out.
    [Theory]
    [InlineData(100)]
    [InlineData(3000)]
    public void Each_colour_gets_its_own_exposure_and_the_gain_fills_the_range(double lux)
    {
        var compiled = TestRigs.Compile(TestRigs.Flatbed);
        var (simulator, calibration) = Calibrate(compiled, compiled, lux);
        Assert.All(calibration.Conditions!.Channels.Zip([2.0, 3.2, 2.5]), pair =>
            Assert.Equal(1, pair.First.ExposureSeconds * lux * pair.Second / (1.6 / 1.04), 0.06)
        );

        using var scanner = new RigScanner(compiled, simulator);
        calibration.ApplyTo(scanner);
        simulator.Scene = UniformPicture.White;
        var line = scanner.ReadLines(1).First();
        Assert.All(line.BlackLevels.ToArray(), black => Assert.InRange(black / 65535.0, 0.005, 0.03));
        Assert.InRange(line.Codes.Mean() / 65535, 0.72, 0.82);
    }

    [Theory]
    [InlineData(TestRigs.Flatbed, "ILX724KA", 9)]
    [InlineData(TestRigs.Flatbed, "ILX724KA", -7)]
    [InlineData("tcd2723bfg-pi5", "TCD2723BFG", 20)]
    [InlineData("s11639-pi5", "S11639", 1)]
    public void A_sensor_with_another_dummy_count_is_measured_and_gives_the_picture(string rig, string sensor, int more)
    {
        var believed = TestRigs.Compile(rig);
        var real = WithSensor(rig, sensor, $"\"layout\": {{ \"dummy\": {believed.Setup.Sensor.Layout.Dummy + more} }}");
        var (simulator, calibration) = Calibrate(believed, real);
        using var scanner = new RigScanner(believed, simulator);
        double asDefined = TestScans.WorstRowPsnr(scanner, simulator);
        calibration.ApplyTo(scanner);

        Assert.Equal(more, scanner.MeasuredLayout!.Shift);
        Assert.InRange(asDefined, 0, 25);
        Assert.InRange(TestScans.WorstRowPsnr(scanner, simulator, calibration: calibration), 40, 100);
    }

    [Fact]
    public void Pixels_that_are_never_clocked_out_are_explained() =>
        Assert.Contains(
            "later than its definition says",
            Assert
                .Throws<LinescanException>(() =>
                    Calibrate(
                        TestRigs.Compile("tcd2723bfg-pi5"),
                        WithSensor("tcd2723bfg-pi5", "TCD2723BFG", "\"layout\": { \"dummy\": 113 }")
                    )
                )
                .Message
        );

    [Fact]
    public void A_signal_that_swings_the_other_way_is_followed()
    {
        var believed = TestRigs.Compile("ilx511-pi5");
        var real = believed with
        {
            Setup = new(
                believed.Rig with
                {
                    ConverterOptions = believed.Rig.ConverterOptions with
                    {
                        Inverts = !believed.Rig.ConverterOptions.Inverts,
                    },
                },
                believed.Setup.Sensor,
                believed.Setup.Converter
            ),
        };
        var (simulator, calibration) = Calibrate(believed, real);
        using var scanner = new RigScanner(believed, simulator);
        calibration.ApplyTo(scanner);
        Assert.NotEqual(believed.Program.Format.FallsWithLight, scanner.Format.FallsWithLight);
        Assert.InRange(TestScans.WorstRowPsnr(scanner, simulator, calibration: calibration), 40, 100);
    }

    [Theory]
    [InlineData("tcd1304-pi5")]
    [InlineData("s11639-pi5")]
    [InlineData("upd3734a-pi5")]
    [InlineData(TestRigs.Flatbed)]
    public void A_sensor_without_noise_or_unevenness_calibrates_and_has_a_picture(string rig)
    {
        const string Flawless =
            """ "figures": { "noise": null, "prnu": null, "registerImbalance": null, "darkSignal": null, "dsnu": null } """;
        var compiled = WithSensor(rig, rig[..rig.LastIndexOf('-')], Flawless);
        var (simulator, calibration) = Calibrate(compiled, compiled);
        using var scanner = new RigScanner(compiled, simulator);
        calibration.ApplyTo(scanner);
        simulator.Scene = UniformPicture.White;
        Assert.Equal(Symptom.None, Diagnosis.Of(scanner).Symptom);
        Assert.InRange(TestScans.WorstRowPsnr(scanner, simulator, rows: 2, calibration), 40, 200);
    }

    [Fact]
    public void A_sensor_with_fewer_effective_pixels_than_others_keeps_its_layout()
    {
        var compiled = WithSensor("tcd1304-pi5", "TCD1304", "\"layout\": { \"effective\": 32 }");
        Assert.Null(Calibrate(compiled, compiled).Calibration.Conditions!.Layout);
    }

    [Fact]
    public void No_light_is_explained() =>
        Assert.Contains(
            "Check the lamp",
            Assert
                .Throws<LinescanException>(() =>
                    Calibrate(TestRigs.Compile("ilx511-pi5"), TestRigs.Compile("ilx511-pi5"), lux: 0)
                )
                .Message
        );

    private static CompiledRig WithSensor(string rig, string sensor, string changes) =>
        TestRigs.Compile(
            rig,
            "\"sensor\": \"Real\"",
            new SourceFile("Real.sensor.json", $$"""{ "formatVersion": 1, "extends": "{{sensor}}", {{changes}} }""")
        );

    private static (SimulatedHost Simulator, Calibration Calibration) Calibrate(
        CompiledRig believed,
        CompiledRig real,
        double? lux = null
    )
    {
        var simulator = new SimulatedHost(real.Rig, null, seed: 2)
        {
            Lamp = lux is { } value ? Illuminance.FromLux(value) : null,
        };
        using var scanner = new RigScanner(believed, simulator, shouldDispose: false);
        return (
            simulator,
            new Calibrator().Run(scanner, target =>
                simulator.Scene = target == CalibrationTarget.Dark ? UniformPicture.Black : UniformPicture.White
            )
        );
    }
}
