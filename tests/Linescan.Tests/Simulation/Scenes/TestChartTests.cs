using Linescan.Simulation;

namespace Linescan.Tests.Simulation.Scenes;

public class TestChartTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(2048, 16)]
    [InlineData(2700, 3508)]
    [InlineData(42720, 56000)]
    public void At_any_size_every_value_is_set_and_the_border_is_outermost(int width, int height)
    {
        var chart = new TestChart(width, height);
        Assert.InRange(Row(chart, 0).Concat(Row(chart, height - 1)).Max(), 0, 0.01f);
        for (var y = 0; y < height; y += 1 + (height / 100))
        {
            var row = Row(chart, y);
            Assert.True(Array.TrueForAll(row, value => value is >= 0 and <= 1), $"Row {y} is out of range.");
            Assert.InRange(Math.Max(row[0], row[^1]), 0, 0.01f);
        }
    }

    [Fact]
    public void The_first_patches_are_red_green_and_blue()
    {
        var row = Row(TestChart.A4, 780);
        Assert.Equal([1, 0, 0, 0, 1, 0, 0, 0, 1], new[] { 350, 630, 920 }.SelectMany(x => row[(3 * x)..((3 * x) + 3)]));
    }

    [Fact]
    public void The_wedge_steps_evenly_in_srgb()
    {
        // Steps 0, 3, 9 and 15 of 15 are sRGB 0, 0.2, 0.6 and 1.
        var row = Row(new TestChart(1000, 1300), 650);
        Assert.Equal([0, 0.0331, 0.3185, 1], new[] { 106, 264, 579, 894 }.Select(x => Math.Round(row[3 * x], 4)));
    }

    [Fact]
    public void The_finest_bars_are_one_pixel_wide()
    {
        var row = Row(TestChart.A4, 2150);
        Assert.All(Enumerable.Range(2400, 20), x => Assert.InRange(Math.Abs(row[3 * x] - row[3 * (x + 1)]), 0.85f, 1));
    }

    private static float[] Row(TestChart chart, int y)
    {
        var row = new float[3 * chart.Width];
        Array.Fill(row, float.NaN);
        chart.ReadRow(y, row);
        return row;
    }
}
