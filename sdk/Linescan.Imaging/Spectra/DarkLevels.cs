namespace Linescan.Imaging;

/// <summary>Finds the value that stands for no light, and the way in which light moves it.</summary>
internal static class DarkLevels
{
    /// <summary>
    /// The mean of the shielded pixels, without those that stand apart: light leaks under the edge of some shields.
    /// </summary>
    public static double OfShielded(double[] shielded)
    {
        double median = Quantiles.Median(shielded);
        double spread = Quantiles.Median(shielded.Select(value => Math.Abs(value - median)));

        // Whole counts often have a median deviation of zero.
        double reach = 10 * Math.Max(spread, shielded.All(double.IsInteger) ? 1 : 0);
        return shielded.Where(value => Math.Abs(value - median) <= reach).DefaultIfEmpty(median).Average();
    }

    /// <summary>The level of the darkest stretch of a frame in which light is positive.</summary>
    public static double Floor(double[] frame)
    {
        double low = frame.Order().ElementAt(frame.Length / 20) + (5 * Statistics.Noise(frame));
        return Quantiles.Median(frame.Where(value => value <= low));
    }

    /// <summary>
    /// Whether the frame strays further below its dark level than above. Without a known level, its two ends stand in
    /// for it.
    /// </summary>
    public static bool IsInverted(double[] frame, double? dark)
    {
        int end = Math.Min(frame.Length / 16, 9);
        double[] levels = dark is { } known
            ? [known]
            : [Quantiles.Median(frame.Take(Math.Max(1, end))), Quantiles.Median(frame.TakeLast(Math.Max(1, end)))];
        double least = 8 * Statistics.Noise(frame);

        // The outermost pixels are often dummies with a level of their own.
        foreach (double[] values in new[] { Statistics.Despiked(frame[end..^end]), frame[end..^end] })
        {
            var (up, down) = (values.Max() - levels.Max(), levels.Min() - values.Min());
            if (Math.Max(up, down) > least)
            {
                return down > 2 * up;
            }
        }

        return false;
    }
}
