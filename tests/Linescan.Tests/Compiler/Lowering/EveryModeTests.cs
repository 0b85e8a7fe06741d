using Linescan.Compiler.Definitions;
using Linescan.Tests.Support;

namespace Linescan.Tests.Compiler.Lowering;

public class EveryModeTests
{
    [Theory]
    [MemberData(nameof(TestRigs.EveryMode), MemberType = typeof(TestRigs))]
    public void The_running_words_meet_every_limit_at_the_slowest_default_and_fastest_rate(string rigName, string mode)
    {
        var usual = TestRigs.Compile(rigName, $"\"mode\": \"{mode}\"");
        foreach (double rate in new[] { usual.Rates.Slowest!.RateHz, usual.Program.PixelRateHz, RigSettings.Fastest }.Distinct())
        {
            TestScans.AssertMeetsEveryLimit(TestRigs.Compile(usual.Rig, settings => settings with { PixelRate = rate }));
        }
    }
}
