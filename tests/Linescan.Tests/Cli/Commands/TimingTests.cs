using Linescan.Tests.Support;
using static Linescan.Tests.Support.Vcd;

namespace Linescan.Tests.Cli.Commands;

public class TimingTests
{
    [Fact]
    public void The_trace_meets_the_datasheets_figures_when_measured_by_hand()
    {
        var vcd = Trace("ilx724ka-pi5", "--lines", "3");
        Assert.Equal(
            "PHI1 PHI2 LH RS ROG_R ROG_G ROG_B SHUT_R SHUT_G SHUT_B".Split(' ').Select(pin => "sensor." + pin),
            vcd.Signals.Keys.Where(name => name.StartsWith("sensor.", StringComparison.Ordinal))
        );
        Assert.All(vcd.Signals.Values, changes => Assert.Equal(0, changes[0].Time));
        Assert.Equal(3, vcd.Falls("sensor.ROG_G").Count);
        Assert.InRange(vcd.Falls("sensor.LH").Count, 3 * 2776, 3 * 2900);
        Assert.Equal(200, Gaps(vcd.Rises("sensor.RS"), vcd.Rises("sensor.RS")).Min());
        Assert.InRange(Gaps(vcd.Rises("sensor.PHI1"), vcd.Rises("sensor.ROG_R")).Min(), 50, 2000);
        Assert.InRange(Gaps(vcd.Rises("sensor.ROG_R"), vcd.Falls("sensor.ROG_R")).Min(), 800, 2000);
        Assert.InRange(Gaps(vcd.Falls("sensor.ROG_R"), vcd.Falls("sensor.PHI1")).Min(), 800, 2000);
        Assert.InRange(Gaps(vcd.Rises("sensor.RS"), vcd.Falls("sensor.RS")).Min(), 45, 200);
        Assert.InRange(Gaps(vcd.Falls("sensor.RS"), vcd.Falls("sensor.LH")).Min(), 45, 200);
        Assert.InRange(Gaps(vcd.Rises("converter.ADCCLK"), vcd.Falls("converter.ADCCLK")).Min(), 30, 40);
        Assert.InRange(Gaps(vcd.Falls("converter.CDSCLK2"), vcd.Falls("converter.ADCCLK")).Min(), 30, 70);
    }

    [Theory]
    [InlineData("ilx724ka-pi5", null, "ROG_B")]
    [InlineData("ilx724ka-pi5", "3 ms", "ROG_B")]
    [InlineData("ilx724ka-pi5", "50 us", "ROG_B")]
    [InlineData("tcd1304-pi5", "100 us", "ICG")]
    [InlineData("s11639-pi5", "1 ms", "ST")]
    [InlineData("tcd2964bfg-pi5", null, "ST")]
    [InlineData("tcd2964bfg-pi5", "30 ms", "SH4")]
    public void The_line_period_that_check_states_is_the_one_traced(string rig, string? exposure, string gate)
    {
        string[] options = exposure is null ? [] : ["--exposure", exposure];
        var falls = Trace(rig, [.. options, "--lines", "3"]).Falls("sensor." + gate);
        Assert.Equal(
            [
                .. Enumerable.Repeat(
                    (long)(double)ToolRun.Of(["check", rig, "--json", .. options]).Json["linePeriodNs"]!,
                    2
                ),
            ],
            Gaps(falls, falls)
        );
    }

    [Fact]
    public void The_listing_has_one_line_for_each_word()
    {
        using var folder = new TemporaryFolder();
        Assert.Equal(0, ToolRun.Of("timing", "ilx724ka-pi5", "-o", folder.PathOf("x.PIO")).Status);
        var instructions = File.ReadLines(folder.PathOf("x.PIO"))
            .Where(line => line.StartsWith("    ", StringComparison.Ordinal))
            .ToList();
        Assert.InRange(instructions.Count, 20, 32);

        // The encodings of the RP2040 datasheet, 3.4.
        Assert.Contains(instructions, line =>
            line.Contains("in pins, 8 ", StringComparison.Ordinal)
            && (Convert.ToInt32(line[^4..], 16) & 0xE0FF) == 0x4008
        );
        Assert.Contains(instructions, line =>
            line.Contains("mov x, osr ", StringComparison.Ordinal)
            && (Convert.ToInt32(line[^4..], 16) & 0xE0FF) == 0xA027
        );
    }

    [Fact]
    public void A_users_names_cannot_end_a_declaration_in_the_trace()
    {
        using var folder = new TemporaryFolder();
        folder.Write(
            "Odd.sensor.json",
            TestRigs.Extending(
                "ILX511",
                """
                "pins": { "$end": { "kind": "clock", "levels": "clock", "source": "datasheet" } },
                "modes": { "sample-and-hold": null, "no-sample-and-hold": { "hold": { "levels": "SHSW high, $end low" } }, "a $end\n#5\n1<": { "extends": "no-sample-and-hold" } }
                """
            )
        );
        string rig = folder.Write(
            "odd.rig.json",
            TestRigs.Extending(
                "ilx511-pi5",
                """ "sensor": "Odd", "mode": "a $end\n#5\n1<", "wiring": { "sensor.$end": { "tied": "low" } } """
            )
        );
        var vcd = Trace(rig, "--lines", "1");
        Assert.Equal([(0, false)], vcd.Signals["sensor._end"]);
        Assert.Equal((0, true), vcd.Signals["sensor.CLK"][0]);
    }

    internal static Vcd Trace(string rig, params string[] options)
    {
        using var folder = new TemporaryFolder();
        var run = ToolRun.Of(["timing", rig, "-o", folder.PathOf("x.vcd"), .. options]);
        Assert.True(run.Status == 0, run.Log);
        return new Vcd(folder.PathOf("x.vcd"));
    }
}
