using Linescan.Compiler.Definitions;
using Linescan.Tests.Support;

namespace Linescan.Tests.Compiler.Planning;

public class EveryModeTests
{
    [Theory]
    [MemberData(nameof(TestRigs.EveryMode), MemberType = typeof(TestRigs))]
    public void The_running_words_meet_every_limit_at_the_slowest_default_and_fastest_rate(string rigName, string mode)
    {
        var usual = TestRigs.Compile(rigName, $"\"mode\": \"{mode}\"");
        foreach (
            double rate in new[]
            {
                usual.Rates.Slowest!.RateHz,
                usual.Program.PixelRateHz,
                RigSettings.Fastest,
            }.Distinct()
        )
        {
            TestScans.AssertMeetsEveryLimit(
                TestRigs.Compile(usual.Rig, settings => settings with { PixelRate = rate })
            );
        }
    }

    [Theory]
    [InlineData("ilx724ka-pi5", "gpio", """ "exposure": { "red": "20 ms", "green": "1 ms", "blue": "3 ms" } """)]
    [InlineData("upd3734a-pi5", "gpio", """ "exposure": "1 s" """)]
    [InlineData("tcd2964bfg-pi5", "Fast", """ "mode": "1200dpi" """)]
    [InlineData("s11639-pi5", "gpio", """ "exposure": "1 s" """)]
    [InlineData("ilx511-pi5", "gpio", "")]
    [InlineData(
        "ilx511-pi5",
        "gpio",
        """ "converter": "AD7476A", "wiring": { "converter.D": null, "converter.CLK": null, "converter.CS": { "gpio": 20 }, "converter.SCLK": { "gpio": 2 }, "converter.SDATA": { "gpio": 22 } } """
    )]
    public void Bit_banged_steps_meet_every_limit_when_none_is_late(string rig, string host, string changes)
    {
        var fast = new Linescan.Compiler.SourceFile(
            "Fast.host.json",
            TestRigs.Extending("gpio", """ "bitBang": { "clock": "50 MHz" }, "link": { "rate": "10 MB/s" } """)
        );
        TestScans.AssertMeetsEveryLimit(
            TestRigs.Compile(rig, $""" "host": "{host}", "pixelRate": "max", {changes} """, fast)
        );
    }

    [Theory]
    [InlineData("tcd1304-pi4", """ "exposure": "100 us" """)]
    [InlineData("tcd1304-pi4", """ "exposure": "50 ms", "clearingPulses": 20 """)]
    [InlineData("tcd1304-pi4", """ "exposure": "2 s", "host": "pi3-spi" """)]
    [InlineData("s11639-pi4", """ "exposure": "2 s" """)]
    public void Exposures_on_spi_meet_every_limit(string rig, string changes) =>
        TestScans.AssertMeetsEveryLimit(TestRigs.Compile(rig, changes));
}
