using Linescan.Compiler.Definitions;

namespace Linescan.Imaging;

/// <summary>The datasheets' arithmetic, on one value for each pixel of a channel.</summary>
internal static class Formulas
{
    public static double Prnu(Formula formula, double[] signal, int blockPixels) =>
        formula == Formula.HalfRangeInBlocks
            ? signal.Chunk(blockPixels).Max(block => (block.Max() - block.Min()) / 2 / block.Average())
            : LargestDeviation(signal) / signal.Average();

    public static double NeighbourStep(double[] signal) => Steps(signal).Max();

    public static double RegisterImbalance(Formula formula, double[] signal) =>
        (
            formula == Formula.MeanStep
                ? Steps(signal).Average()
                : Math.Abs(
                    Enumerable.Range(0, signal.Length / 2).Average(pair => signal[2 * pair] - signal[(2 * pair) + 1])
                )
        ) / signal.Average();

    public static double Dsnu(Formula formula, double[] dark) =>
        formula == Formula.AboveMean ? dark.Max() - dark.Average() : LargestDeviation(dark);

    /// <summary>The noise of each pixel, or of each pair of neighbours. The figure is their mean.</summary>
    public static double[] Noise(Formula formula, LineStack dark) =>
        formula == Formula.NeighbourDifference
            ? [.. dark.StepVariances().Select(variance => Math.Sqrt(variance / 2))]
            : [.. dark.Variances().Select(Math.Sqrt)];

    public static double Lag(double lastLit, double next, double dark) => (next - dark) / (lastLit - dark);

    /// <summary>
    /// In even light each packet gains what it loses, so what the last one lost shows in the empty pixel behind it.
    /// </summary>
    public static double TransferEfficiency(double last, double trailing) => 1 - (trailing / last);

    public static string InWords(Formula formula, int count) =>
        formula switch
        {
            Formula.LargestDeviation => "largest deviation from the mean",
            Formula.HalfRangeInBlocks => $"half the range over the mean, in the worst block of {count} pixels",
            Formula.AboveMean => "highest pixel less the mean",
            Formula.OddAgainstEven => "mean of the odd pixels against that of the even ones",
            Formula.MeanStep => "mean step between neighbours, over the mean signal",
            Formula.PixelDeviation => $"standard deviation of a pixel in {count} lines",
            Formula.NeighbourDifference =>
                $"standard deviation of the absolute step between neighbours in {count} lines, over √2",
            Formula.WeakestPixel => "weakest pixel when all are full",
            Formula.LinearityLost => "mean signal where it falls 2% short of a straight line",
            Formula.OverDarkSignal => "saturation over dark signal",
            Formula.OverDsnu => "saturation over DSNU",
            _ => "saturation over rms noise",
        };

    private static double LargestDeviation(double[] values) =>
        Math.Max(values.Max() - values.Average(), values.Average() - values.Min());

    private static IEnumerable<double> Steps(double[] signal) =>
        signal.Skip(1).Select((value, before) => Math.Abs(value - signal[before])).DefaultIfEmpty();
}
