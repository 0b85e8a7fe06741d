using Linescan.Compiler.Definitions;
using Linescan.Simulation;
using Linescan.Tests.Cli.Commands;
using Linescan.Tests.Support;

namespace Linescan.Tests.Compiler.Reading;

/// <summary>Facts that are easy to get wrong, each against its datasheet.</summary>
public class DatasheetFactTests
{
    [Theory]
    [InlineData("tcd2964bfg-pi5", 1.87 / 4 * 0.7)]
    [InlineData("tcd2916bfg-pi5", 3.0 / 7.0 / 4 * 4.3)]
    public void Blue_is_measured_at_a_quarter_of_the_saturation_exposure(string rig, double volts) =>
        Assert.Equal(volts, TestRigs.Read(rig).Sensor.Modes[0].Figures.LevelOf("prnu", Channel.Blue), 0.002);

    [Theory]
    [InlineData("2400dpi", 1.5)]
    [InlineData("1200dpi", 3.0)]
    [InlineData("600dpi", 6.0)]
    public void Pixels_that_add_up_are_as_much_more_sensitive(string mode, double green) =>
        Assert.Equal(green, ModeOf("tcd2964bfg-pi5", mode).Figures.Sensitivity(Channel.Green).Typical, 1e-9);

    [Theory]
    [InlineData("tcd2916bfg-pi5")]
    [InlineData("tcd2964bfg-pi5")]
    [InlineData("tcd1304-pi5")]
    [InlineData("ilx511-pi5")]
    public void In_every_mode_the_saturation_exposure_is_saturation_over_sensitivity(string rig) =>
        Assert.All(TestRigs.Read(rig).Sensor.Modes, mode =>
        {
            double stated = double.Parse(
                mode.Figures.Row("Saturation exposure")!.Typ.Split(' ')[0],
                System.Globalization.CultureInfo.InvariantCulture
            );
            double sensitivity = mode
                .Figures.Sensitivity(mode.Channels.Count == 1 ? Channel.Gray : Channel.Green)
                .Typical;

            // The datasheets round to one or two digits.
            Assert.InRange(stated * sensitivity / mode.Figures.Saturation.Typical, 0.93, 1.07);
        });

    [Fact]
    public void Both_black_and_white_resolutions_have_one_pixel_chart() =>
        Assert.Equal(
            ModeOf("tcd2916bfg-pi5", "bw-1200dpi-high-gain-bit-clamp").Pixel.Moves(),
            ModeOf("tcd2916bfg-pi5", "bw-600dpi-high-gain-bit-clamp").Pixel.Moves()
        );

    [Theory]
    [InlineData("tcd2916bfg-pi5", "color-600dpi-line-clamp")]
    [InlineData("tcd2916bfg-pi5", "bw-600dpi-high-gain-line-clamp")]
    [InlineData("tcd2723bfg-pi5", "tdi-on-line-clamp")]
    public void A_lines_clamp_follows_a_reset_and_lasts_as_long_as_the_gate(string rig, string mode)
    {
        var vcd = TimingTests.Trace(rig, "--mode", mode, "--lines", "1");

        Assert.True(vcd.Rises("sensor.RS")[0] < vcd.Rises("sensor.CP")[0]);
        Assert.InRange(Assert.Single(Vcd.Gaps(vcd.Rises("sensor.CP"), vcd.Falls("sensor.CP"))), 3000, 4500);
    }

    [Fact]
    public void A_sample_may_come_just_before_an_edge_of_the_converters_clock_but_not_just_after()
    {
        var setup = TestRigs.Compile(TestRigs.Flatbed).Setup;
        long Margin(long clockEdge, long sample)
        {
            var pins = new Linescan.Compiler.Waveforms.ClockPins(setup.Sensor.Pins, setup.Converter.Pins);
            var checker = new Linescan.Compiler.Waveforms.WaveformChecker(
                pins,
                setup.Sensor,
                setup.Converter,
                pins.Bit(Role.Converter, "CDSCLK1")
            );
            (long Time, string Pin, bool High)[] edges =
            [
                (1_000, "ADCCLK", true),
                (clockEdge, "ADCCLK", false),
                (sample, "CDSCLK1", false),
            ];
            edges
                .OrderBy(edge => edge.Time)
                .ToList()
                .ForEach(edge => checker.See(edge.Time, pins.Index(Role.Converter, edge.Pin), edge.High));
            return checker.Finish().Single(finding => finding is { Part: "AD9826", Symbol: "quiet" }).Margin;
        }

        Assert.Equal(-5_000, Margin(clockEdge: 50_000, sample: 55_000));
        Assert.Equal(34_000, Margin(clockEdge: 50_000, sample: 45_000));
    }

    [Theory]
    [InlineData("tdi-on-bit-clamp", 0.5)]
    [InlineData("tdi-off-bit-clamp", 1)]
    public void With_time_delay_integration_half_of_a_line_was_gathered_a_line_earlier(string mode, double firstShare)
    {
        var rig = TestRigs
            .Read("tcd2723bfg-pi5", $$""" "mode": "{{mode}}", "exposure": "2 ms" """)
            .WithShortLines() with
        {
            Lamp = new Linescan.Programs.LampPlan(0, false, 0),
        };
        var mechanics = new Linescan.Simulation.Parts.Mechanics(rig);
        var sensor = ModeOf("tcd2723bfg-pi5", mode);
        var optics = new Linescan.Simulation.Parts.Optics(
            UniformPicture.White,
            sensor.Width,
            sensor.Layout.SummedRows,
            mechanics
        );
        float LightOfNextLine(long line)
        {
            float[] light = new float[sensor.Layout.Effective];
            optics.EndExposure();
            optics.Project(line, Channel.Red, sensor.SegmentOf(sensor.Outputs[0], 0), light);
            return light[0];
        }

        Assert.Equal(0, LightOfNextLine(0));
        mechanics.Write(0, pin: 0, high: true);
        Assert.Equal([firstShare, 1], new double[] { LightOfNextLine(1), LightOfNextLine(2) });
    }

    private static SensorMode ModeOf(string rig, string mode) =>
        TestRigs.Read(rig).Sensor.Modes.Single(candidate => candidate.Name == mode);
}
