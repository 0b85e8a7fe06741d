using Linescan.Compiler.Definitions;
using Linescan.Tests.Support;

namespace Linescan.Tests.Simulation;

public class PictureTests
{
    [Theory]
    [MemberData(nameof(TestRigs.EveryMode), MemberType = typeof(TestRigs))]
    public void Each_mode_gives_the_picture_back_at_the_slowest_default_and_fastest_rate(string rigName, string mode)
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
            TestScans.AssertGivesThePictureBack(
                TestRigs.Compile(usual.Rig, settings => settings with { PixelRate = rate })
            );
        }
    }
}
