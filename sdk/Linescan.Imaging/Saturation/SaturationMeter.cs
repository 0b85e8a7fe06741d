namespace Linescan.Imaging;

/// <summary>Measures where a sensor saturates: a pixel that gives no more in a longer exposure is full.</summary>
internal static class SaturationMeter
{
    // A pixel has stalled if it gains less than this share of what the longer exposure should add.
    private const double StalledShare = 0.25;

    // Below this share of the linear range, a pixel that does not grow is merely dark.
    private const double LeastShareOfLinear = 0.25;

    // How far the full levels of one output's pixels may lie apart.
    private const double Spread = 0.15;

    // Once a line takes this long, a further doubling is not worth the wait.
    private const double LongestLineSeconds = 1;

    // So few pixels may be hot or stuck, and prove nothing of the others.
    private const int Outliers = 2;

    /// <summary>
    /// Refines a driver's limits from what it sees now, which must stay as it is. Null if it cannot be tried.
    /// </summary>
    /// <param name="scanner">The driver. It gets its own exposure back.</param>
    /// <param name="doublings">How often the exposure may be doubled.</param>
    /// <param name="cancellation">Stops the clocks.</param>
    public static SignalLimit[]? Measure(LineScanner scanner, int doublings, CancellationToken cancellation)
    {
        var format = scanner.Format;
        SignalLimit[]? limits = null;
        using var trial = new ExposureTrial(scanner, cancellation);
        var shorter = trial.Read();
        for (int round = 0; round < doublings && shorter is not null; round++)
        {
            if (trial.Lengthen() is not { } growth || trial.Read() is not { } longer)
            {
                break;
            }

            limits ??= [.. scanner.Conditions.Limits!];
            bool isSettled = true;
            for (int index = 0; index < limits.Length; index++)
            {
                int[] samples = [.. format.SamplesOf(format.Segments[index])];
                limits[index] = Refined(limits[index], samples, shorter, longer, growth);
                bool converterIsFull =
                    samples.Count(i => longer.AtConverterLimit[i] && !shorter.AtConverterLimit[i]) > Outliers;
                if (converterIsFull)
                {
                    // The sensor reaches as far as can be read.
                    limits[index] = limits[index] with { Linear = Math.Max(limits[index].Linear, format.FullScale()) };
                }

                isSettled &= limits[index].Saturation is not null || converterIsFull;
            }

            shorter = isSettled || scanner.LinePeriod.Seconds > LongestLineSeconds ? null : longer;
        }

        return limits;
    }

    private static SignalLimit Refined(
        SignalLimit known,
        int[] samples,
        LineSignal shorter,
        LineSignal longer,
        double growth
    )
    {
        double leastGrowth = 1 + (StalledShare * (growth - 1));
        List<double> grown = [],
            stalled = [];
        foreach (int i in samples.Where(i => !shorter.AtConverterLimit[i]))
        {
            double level = longer.Values[i];
            if (level >= LeastShareOfLinear * known.Linear)
            {
                bool hasGrown = longer.AtConverterLimit[i] || level > leastGrowth * shorter.Values[i];
                (hasGrown ? grown : stalled).Add(level);
            }
        }

        double reached = SignalLimit.ShareOfSaturation * grown.DefaultIfEmpty().Max();
        var measured = new SignalLimit(reached, SignalLimit.ShareOfSaturation * FullLevel(stalled, grown));
        return SignalLimits.Combine(known, measured);
    }

    /// <summary>The level at which the brightest stalled pixels stand, unless others rise far past it.</summary>
    private static double? FullLevel(List<double> stalled, List<double> grown)
    {
        if (stalled.Count == 0)
        {
            return null;
        }

        var brightest = stalled.OrderDescending().Take(Outliers + 1).ToList();
        double top = brightest.Count > Outliers ? brightest[^1] : brightest[0];
        if (grown.Count(level => level > (1 + Spread) * top) >= Outliers)
        {
            return null;
        }

        const double EarlyPixels = 0.1;
        return stalled.Where(level => level >= (1 - Spread) * top).Quantile(EarlyPixels);
    }
}
