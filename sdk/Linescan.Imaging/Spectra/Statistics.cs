namespace Linescan.Imaging;

/// <summary>Measures of a frame that a few wild values do not upset.</summary>
internal static class Statistics
{
    /// <summary>
    /// The deviation of one pixel, from second differences, which slopes do not enter. The largest fifth belongs to the
    /// lines.
    /// </summary>
    public static double Noise(double[] values)
    {
        // A normal distribution's central 80% has this share of its deviation.
        const double Share = 0.6616;
        double[] squares =
        [
            .. values.Skip(2).Select((value, i) => Math.Pow(value - (2 * values[i + 1]) + values[i], 2) / 6),
        ];
        Array.Sort(squares);
        return squares.Length < 2 ? 0 : Math.Sqrt(squares.Take(squares.Length * 4 / 5).Average()) / Share;
    }

    /// <summary>The median of each three neighbours, which takes out single hot and dead pixels.</summary>
    public static double[] Despiked(double[] values) =>
        [
            .. values
                .Skip(2)
                .Select(
                    (value, i) =>
                        Math.Clamp(value, Math.Min(values[i], values[i + 1]), Math.Max(values[i], values[i + 1]))
                ),
        ];

    public static double[] Mean(IReadOnlyList<double[]> frames) =>
        [.. Enumerable.Range(0, frames[0].Length).Select(pixel => frames.Average(frame => frame[pixel]))];

    public static double Correlation(double[] left, double[] right)
    {
        var (a, b) = (left.Average(), right.Average());
        return left.Zip(right, (x, y) => (x - a) * (y - b)).Sum()
            / Math.Sqrt(left.Sum(x => (x - a) * (x - a)) * right.Sum(y => (y - b) * (y - b)));
    }
}
