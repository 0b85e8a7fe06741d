using UnitsNet;

namespace Linescan.Imaging;

/// <summary>Image lag, from the lines that follow each time a blinking light goes out.</summary>
internal static class LagSeries
{
    private const int Blinks = 9;
    private const int LeastEdges = 3;

    // Not a whole number, so that the light does not go out at the same moment of each exposure.
    private const double LinesInEachState = 5.38;

    public static Estimate[] Measure(
        SensorProbe probe,
        Func<Duration, IDisposable> blink,
        double seconds,
        double leastVolts
    )
    {
        probe.Expose(seconds);
        var segments = probe.Format.Segments;
        List<double[]> lines;
        using (blink(Duration.FromSeconds(LinesInEachState * probe.LinePeriodSeconds)))
        {
            lines = probe.ReadSegmentMeans(
                (int)((2 * Blinks * LinesInEachState) + segments.Max(segment => segment.RowDelay))
            );
        }

        IEnumerable<double> LagsOf(int channel) =>
            Enumerable
                .Range(0, segments.Count)
                .Where(index => segments[index].ChannelIndex == channel)
                .SelectMany(index => AtEdges([.. lines.Select(line => line[index])], leastVolts));
        return [.. probe.Channels.Select((_, channel) => Combine([.. LagsOf(channel)]))];
    }

    /// <summary>The lag behind each line that has a fifth of the light or more, and four dark ones after it.</summary>
    public static IEnumerable<double> AtEdges(double[] levels, double leastVolts)
    {
        double[] good = [.. levels.Where(double.IsFinite).DefaultIfEmpty()];
        double swing = good.Max() - good.Min(),
            threshold = good.Min() + (0.2 * swing);
        return from line in Enumerable.Range(0, swing < leastVolts ? 0 : Math.Max(0, levels.Length - 4))
            where levels[line] >= threshold && levels.Skip(line + 1).Take(4).All(level => level < threshold)
            select Formulas.Lag(levels[line], levels[line + 1], (levels[line + 3] + levels[line + 4]) / 2);
    }

    // The median passes over the edges at which the next line still caught a little light.
    public static Estimate Combine(double[] lags)
    {
        if (lags.Length < LeastEdges)
        {
            return Estimate.None("The light did not go out cleanly between lines.");
        }

        // For normal scatter, the standard error of a median is 1.86 median deviations over √n.
        double median = lags.Median();
        return new Estimate(
            median,
            1.86 * lags.Select(lag => Math.Abs(lag - median)).Median() / Math.Sqrt(lags.Length),
            $"From {lags.Length} edges."
        );
    }
}
