using Linescan.Compiler;
using Linescan.Compiler.Definitions;
using Linescan.Simulation.Traces;
using Linescan.Tests.Support;

namespace Linescan.Tests.Compiler.Targets;

/// <summary>A PIO block's facts come from its host's file.</summary>
public class ChipFactTests
{
    private const string OnOwnHost = """ "host": "Own", "pixelRate": "1 MHz" """;

    [Theory]
    [InlineData("125 MHz")]
    [InlineData("100 MHz")]
    [InlineData("200 MHz")]
    public void A_trace_is_timed_by_the_hosts_own_clock(string clock)
    {
        var compiled = TestRigs.Compile(TestRigs.Flatbed, OnOwnHost, Host($""" "clock": "{clock}" """));
        var tracing = new Tracing(compiled);
        int reset = tracing.Pins.Index(Role.Sensor, "RS");
        var rises = new List<long>();

        tracing.Run(1, (time, pin, high) => rises.AddRange(pin == reset && high ? [time] : []));

        // A thousand pixels at 1 MHz last a millisecond.
        Assert.Equal(1_000_000_000, rises[1100] - rises[100]);
        TestScans.AssertMeetsEveryLimit(compiled);
    }

    [Theory]
    [InlineData(8, 24)]
    [InlineData(4, 16)]
    [InlineData(3, 14)]
    public void The_header_outnumbers_the_joined_fifos_by_a_burst(int depth, int headerWords)
    {
        var compiled = TestRigs.Compile(TestRigs.Flatbed, OnOwnHost, Host($""" "fifoDepth": {depth} """));

        Assert.Equal((headerWords, 0), (compiled.Program.Frame.HeaderWords, compiled.Program.Frame.Bytes % 32));
        TestScans.AssertGivesThePictureBack(compiled);
    }

    [Theory]
    [InlineData(""" "gpios": 27 """, "", "converter.SDATA: the state machines of Own reach GPIO 0 to 26 only.")]
    [InlineData(
        """ "fifoDepth": 4 """,
        """, "motor": { "step": 12, "direction": 13, "stepsPerLine": 1, "startRate": "500 Hz", "maxRate": "3 kHz", "acceleration": 40000, "travel": 2000 }""",
        "motor: a movement takes 14 words, but the joined FIFOs of Own hold 8."
    )]
    public void What_the_chip_cannot_do_is_refused(string facts, string more, string message)
    {
        var refusal = Assert.Single(TestRigs.Diagnose(TestRigs.Flatbed, OnOwnHost + more, Host(facts)));

        Assert.Equal(("LS3011", message), (refusal.Rule.Id, refusal.Message));
    }

    private static SourceFile Host(string facts) =>
        new("Own.host.json", TestRigs.Extending("pi5-pio", $$""" "pio": { {{facts}} } """));
}
