namespace Linescan.Imaging;

/// <summary>
/// Tells saturation where the exposure cannot be varied. Pixels that follow the light differ from their neighbours,
/// even on an even white; full ones read alike.
/// </summary>
internal static class FlatTop
{
    private const int Stretch = 32;

    // The mean step between neighbours, over their level. Sound sensors show several times as much.
    private const double MostRoughness = 0.001;

    // A sensor may saturate just at the end of its promised range.
    private const double NearlyLinear = 0.99;

    /// <summary>Adds a saturation level to each segment that shows a flat stretch past its linear range.</summary>
    public static SignalLimit[] Refine(
        IReadOnlyList<SignalLimit> limits,
        LineFormat format,
        IReadOnlyList<double> signal
    ) =>
        [
            .. limits.Zip(format.Segments, (limit, segment) =>
                limit.Saturation is not null
                    ? limit
                    : limit with
                    {
                        Saturation = LevelIn([.. format.SamplesOf(segment).Select(i => signal[i])], limit.Linear),
                    }
            ),
        ];

    private static double? LevelIn(double[] values, double linear)
    {
        // One hot pixel may stand above the top.
        const double TopQuantile = 0.99;
        double least = Math.Max(NearlyLinear * linear, SignalLimit.ShareOfSaturation * values.Quantile(TopQuantile));
        for (int start = 0; start + Stretch <= values.Length; start += Stretch / 4)
        {
            var stretch = new ArraySegment<double>(values, start, Stretch);
            if (stretch.Min() >= least && Roughness(stretch) < MostRoughness)
            {
                return SignalLimit.ShareOfSaturation * stretch.Average();
            }
        }

        return null;
    }

    private static double Roughness(ArraySegment<double> values) =>
        values.Zip(values.Skip(1), (left, right) => Math.Abs(right - left)).Average() / values.Average();
}
