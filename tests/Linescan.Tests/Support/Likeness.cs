namespace Linescan.Tests.Support;

/// <summary>
/// Tells whether samples show a row of a <see cref="BlockPicture"/>, whatever their gain and offset. Another row gives
/// about 0.
/// </summary>
internal static class Likeness
{
    public static double Correlation(IEnumerable<(double Got, double Wanted)> samples)
    {
        var pairs = samples.ToList();
        var (got, wanted) = (pairs.Average(pair => pair.Got), pairs.Average(pair => pair.Wanted));
        return pairs.Sum(pair => (pair.Got - got) * (pair.Wanted - wanted))
            / Math.Sqrt(
                pairs.Sum(pair => Math.Pow(pair.Got - got, 2)) * pairs.Sum(pair => Math.Pow(pair.Wanted - wanted, 2))
            );
    }

    /// <summary>Judges the first pixels of the row of photodiodes that leads.</summary>
    public static double Of(Line line)
    {
        var (format, codes) = (line.Format, line.Codes.ToArray());
        var segment = format.Segments.First(candidate => candidate.RowDelay == 0);
        return (format.FallsWithLight ? -1 : 1)
            * Correlation(
                Enumerable
                    .Range(0, 300)
                    .Select(index => segment.First + (index * segment.Step))
                    .Select(pixel =>
                        (
                            (double)codes[(pixel * format.Channels.Count) + segment.ChannelIndex],
                            Srgb.ToLinear(
                                BlockPicture.Expected(pixel, (int)line.Number, format.Channels[segment.ChannelIndex])
                            )
                        )
                    )
            );
    }
}
