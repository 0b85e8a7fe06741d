using Linescan.Compiler.Definitions;
using Linescan.Imaging;

namespace Linescan.Tests.Imaging.Characterizing;

public class FormulaTests
{
    // The mean is 100.
    private static readonly double[] Signal = [104, 98, 106, 92, 108, 92];

    [Fact]
    public void Prnu_is_the_largest_deviation_on_either_side()
    {
        Assert.Equal(0.06, Formulas.Prnu(Formula.LargestDeviation, [102, 101, 103, 94], 100), 12);
        Assert.Equal(0.06, Formulas.Prnu(Formula.LargestDeviation, [98, 99, 97, 106], 100), 12);
    }

    // The blocks give 2 / 100 and 5 / 200. Over the whole line it would be 53.5 / 150.
    [Fact]
    public void Prnu_in_blocks_takes_the_worst_and_ignores_shading() =>
        Assert.Equal(0.025, Formulas.Prnu(Formula.HalfRangeInBlocks, [98, 100, 102, 195, 205, 200], 3), 12);

    [Fact]
    public void Prnu_3_is_the_largest_step() => Assert.Equal(16, Formulas.NeighbourStep(Signal));

    // The odd pixels average 106, and the even ones 94.
    [Fact]
    public void Imbalance_of_odd_against_even() =>
        Assert.Equal(0.12, Formulas.RegisterImbalance(Formula.OddAgainstEven, Signal), 12);

    // The steps are 6, 8, 14, 16 and 16, which average 12. In the second line odd and even are equal, and the steps
    // average 20 / 3.
    [Fact]
    public void Imbalance_as_the_mean_step()
    {
        Assert.Equal(0.12, Formulas.RegisterImbalance(Formula.MeanStep, Signal), 12);
        Assert.Equal(0.2 / 3, Formulas.RegisterImbalance(Formula.MeanStep, [95, 105, 105, 95]), 12);
        Assert.Equal(0, Formulas.RegisterImbalance(Formula.OddAgainstEven, [95, 105, 105, 95]), 12);
    }

    // The mean is 5.
    [Fact]
    public void Dsnu_above_the_mean_ignores_a_low_pixel()
    {
        Assert.Equal(2, Formulas.Dsnu(Formula.AboveMean, [6, 7, 1, 6]), 12);
        Assert.Equal(4, Formulas.Dsnu(Formula.LargestDeviation, [6, 7, 1, 6]), 12);
    }

    [Fact]
    public void Noise_by_each_formula()
    {
        var stack = new LineStack(2, 1);
        stack.Add([1, 4]);
        stack.Add([3, 4]);
        stack.Add([5, 4]);
        stack.Add([7, 4]);

        // The first pixel strays by 3, 1, 1 and 3. The absolute steps are those too, and stray by 1 from their mean of
        // 2.
        Assert.Equal([Math.Sqrt(5), 0], Formulas.Noise(Formula.PixelDeviation, stack));
        Assert.Equal(1 / Math.Sqrt(2), Assert.Single(Formulas.Noise(Formula.NeighbourDifference, stack)), 12);
    }

    [Fact]
    public void Transfer_efficiency_is_what_does_not_trail() =>
        Assert.Equal(0.97, Formulas.TransferEfficiency(last: 500, trailing: 15), 12);

    [Fact]
    public void Dynamic_range_carries_both_errors()
    {
        var range = new Estimate(2, 0.06).Over(new Estimate(0.004, 0.00016), "DSNU");
        Assert.Equal(500, range.Value!.Value, 9);
        Assert.Equal(25, range.Error!.Value, 9);
        Assert.Equal(
            "The DSNU cannot be told from zero.",
            new Estimate(2).Over(new Estimate(0.001, 0.001), "DSNU").Remark
        );
    }

    // The dark is 10 and the lag 1%. The light goes out between lines, in mid-line, and once just after a line has
    // begun.
    [Fact]
    public void Lag_passes_over_a_line_that_caught_some_light_and_over_lost_lines()
    {
        double[] levels =
        [
            1010,
            20,
            10,
            10,
            10,
            1010,
            510,
            15,
            10,
            10,
            10,
            1010,
            110,
            11,
            10,
            10,
            1010,
            double.NaN,
            10,
            10,
            10,
            1010,
            20,
            10,
            10,
            10,
        ];
        double[] lags = [.. LagSeries.AtEdges(levels, leastVolts: 1)];
        Assert.Equal([0.01, 0.01, 0.1, 0.01], lags);
        Assert.Equal(0.01, LagSeries.Combine(lags).Value);
        Assert.Null(
            LagSeries
                .Combine([
                    .. LagSeries.AtEdges(
                        [10.1, 10, 10, 10, 10, 10.1, 10, 10, 10, 10, 10.1, 10, 10, 10, 10],
                        leastVolts: 1
                    ),
                ])
                .Value
        );
    }

    // With no unevenness at all, the highest of 2000 normal draws lies about 3.4 deviations up, and all of that is
    // noise.
    [Fact]
    public void What_noise_adds_to_an_extreme_is_reported()
    {
        var random = new Random(1);
        double[] noise =
        [
            .. Enumerable.Range(0, 2000).Select(_ => Enumerable.Range(0, 12).Sum(_ => random.NextDouble()) - 6),
        ];
        var dsnu = new Profile(noise, [.. noise.Select(_ => 1.0)]).Evaluate(volts =>
            Formulas.Dsnu(Formula.AboveMean, volts)
        );
        Assert.InRange(dsnu.NoiseBias, 2.4, 4.6);
        Assert.True(dsnu.Error >= dsnu.NoiseBias);
    }
}
