namespace Linescan.Imaging;

internal static class Quantiles
{
    public static double Median(this IEnumerable<double> values)
    {
        double[] sorted = Sorted(values);
        return (sorted[sorted.Length / 2] + sorted[(sorted.Length - 1) / 2]) / 2;
    }

    /// <summary>The value below which a share of the values lie.</summary>
    public static double Quantile(this IEnumerable<double> values, double share)
    {
        double[] sorted = Sorted(values);
        return sorted[Math.Min((int)(share * sorted.Length), sorted.Length - 1)];
    }

    private static double[] Sorted(IEnumerable<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted;
    }
}
