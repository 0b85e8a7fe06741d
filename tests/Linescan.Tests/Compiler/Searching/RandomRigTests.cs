using Linescan.Compiler;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Reading;
using Linescan.Tests.Support;

namespace Linescan.Tests.Compiler.Searching;

public class RandomRigTests
{
    /// <summary>Set LINESCAN_RANDOM_RIGS for a longer run.</summary>
    private static readonly int Count = int.TryParse(
        Environment.GetEnvironmentVariable("LINESCAN_RANDOM_RIGS"),
        out int count
    )
        ? count
        : 100;

    [Fact]
    public void Each_rig_runs_within_its_limits_or_is_refused_for_a_real_reason()
    {
        var (accepted, failures) = (0, new List<string>());
        for (int seed = 0; seed < Count; seed++)
        {
            var drawn = new RandomRig(seed);
            if (Record.Exception(() => accepted += Judge(drawn) ? 1 : 0) is { } failure)
            {
                failures.Add(
                    $"Seed {seed}, {drawn.PeriodNs} ns: {failure.Message}\n{drawn.Sensor.Text}\n{drawn.Rig.Text}"
                );
            }
        }

        Assert.True(failures.Count == 0, string.Join("\n\n", failures));
        Assert.InRange(accepted, Count / 3, Count - (Count / 10));
    }

    private static bool Judge(RandomRig drawn)
    {
        var diagnostics = new DiagnosticBag();
        var rig = new Catalog([drawn.Rig, drawn.Sensor], diagnostics).Rig(drawn.Rig);
        Assert.True(rig is not null, string.Join("\n", diagnostics.Items));
        if (RigCompiler.Compile(rig, rig.Settings, diagnostics) is { } compiled)
        {
            Assert.InRange(
                1e9 / compiled.Program.PixelRateHz,
                (0.96 * drawn.PeriodNs) - 25,
                (1.04 * drawn.PeriodNs) + 25
            );
            TestScans.AssertMeetsEveryLimit(compiled, corners: 4);
            TestScans.AssertGivesThePictureBack(compiled);
            return true;
        }

        foreach (var error in diagnostics.Items.Where(item => item.IsError))
        {
            bool justified = error.Rule.Id switch
            {
                "LS2001" => drawn.PeriodNs < drawn.GenerousPeriodNs,
                "LS2002" => drawn.PeriodNs > drawn.LongestPeriodNs,
                "LS2003" => drawn.GenerousPeriodNs > drawn.LongestPeriodNs,

                // Fewer than 130 pixel periods make a line, and a transfer takes under 30 µs and 20 of them.
                "LS2004" => rig.Settings.Exposure.All * 1e9
                    < (150 * Math.Max(drawn.PeriodNs, drawn.GenerousPeriodNs)) + 30_000,
                _ => false,
            };
            Assert.True(justified, $"{error} (generous {drawn.GenerousPeriodNs} ns)");
        }

        return false;
    }
}
