using Linescan.Compiler.Definitions;
using Linescan.Tests.Cli.Commands;
using Linescan.Tests.Support;

namespace Linescan.Tests.Compiler.Planning;

public class ExposureTests
{
    [Theory]
    [InlineData("ilx724ka-pi5")]
    [InlineData("tcd1304-pi5")]
    [InlineData("s11639-pi5")]
    [InlineData("ilx511-pi5")]
    public void Each_exposure_from_the_shortest_to_a_minute_keeps_the_limits_at_both_ends_of_the_rates(string rigName)
    {
        var usual = TestRigs.Compile(rigName);
        foreach (double rate in new[] { Math.Max(50e3, usual.Rates.Slowest!.RateHz), RigSettings.Fastest })
        {
            var whole = TestRigs.Compile(usual.Rig, settings => settings with { PixelRate = rate });
            var (shortest, line) = (whole.Design.Planner.ShortestExposure, whole.Program.LinePeriodSeconds);
            foreach (
                double exposure in new[] { shortest, 1.7 * shortest, 0.4 * line, 0.99 * line, 2.5 * line, 60 }.Where(
                    seconds => seconds >= shortest
                )
            )
            {
                var compiled = TestRigs.Compile(usual.Rig, _ =>
                    whole.Settings with
                    {
                        Exposure = new PerChannel(exposure),
                    }
                );
                Assert.Equal(exposure, compiled.Program.Channels[0].ExposureSeconds, 2.6e-6);

                // A minute of a free-running clock takes too long to trace.
                if (exposure < 60 || compiled.Setup.FreeClock == 0)
                {
                    TestScans.AssertMeetsEveryLimit(compiled, corners: 1);
                }
            }
        }
    }

    [Theory]
    [InlineData("ilx724ka-pi5", """ "exposure": { "red": "300 us", "green": "100 us", "blue": "200 us" } """)]
    [InlineData("tcd1304-pi5", """ "exposure": "10 us" """)]
    [InlineData("tcd1304-pi5", """ "exposure": "3 ms", "pixelRate": "200 kHz" """)]
    [InlineData("tcd1304-pi5", """ "exposure": "20 ms", "clearingPulses": 20, "pixelRate": "max" """)]
    [InlineData("tcd1304-pi5", """ "exposure": "21 ms", "clearingPulses": 3, "pixelRate": "200 kHz" """)]
    [InlineData("s11639-pi5", """ "exposure": "20 us" """)]
    public void A_shuttered_scan_gives_the_picture_back(string rig, string settings) =>
        TestScans.AssertGivesThePictureBack(TestRigs.Compile(rig, settings));

    [Fact]
    public void The_pulsed_shutter_keeps_one_period_and_one_width_as_its_datasheet_asks()
    {
        // At 2 MHz, 3694 pixels of four clocks take 7.4 ms, so three exposures of 3 ms make a line.
        var vcd = TimingTests.Trace("tcd1304-pi5", "--exposure", "3ms", "--lines", "4");
        var (opens, closes, starts) = (vcd.Rises("sensor.SH"), vcd.Falls("sensor.SH"), vcd.Rises("sensor.ICG"));
        Assert.Equal([3_000_000], Vcd.Gaps(closes, closes).Distinct());
        Assert.Single(Vcd.Gaps(opens, closes).Distinct());
        Assert.Equal([9_000_000], Vcd.Gaps(starts, starts).Distinct());
        Assert.InRange(Assert.Single(Vcd.Gaps(starts, vcd.Falls("sensor.PHIM")).Distinct()), 0, 250);
    }

    [Fact]
    public void The_start_pulse_is_the_exposure_less_48_clocks()
    {
        var vcd = TimingTests.Trace("s11639-pi5", "--exposure", "100us", "--rate", "10MHz");
        Assert.Equal([100_000 - 4800], Vcd.Gaps(vcd.Rises("sensor.ST"), vcd.Falls("sensor.ST")).Distinct());
    }
}
