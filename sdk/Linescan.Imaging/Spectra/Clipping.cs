namespace Linescan.Imaging;

/// <summary>Finds the pixels of a frame that stood at the limit of the converter or of the sensor.</summary>
internal static class Clipping
{
    // As shares of a frame's range, widest first.
    private static readonly double[] SmoothRipples = [0.02, 0.01, 0.005, 0.0025];

    /// <summary>Marks the end of a converter's range, where the file does not say which converter it was.</summary>
    public static void MarkFullScale(double[] raw, bool inverted, bool[] clipped)
    {
        double brightest = inverted ? raw.Min() : raw.Max();

        // A wider converter passes through the smaller limits, but seldom peaks there twice.
        bool isLimit = inverted
            ? brightest == 0
            : brightest is 4095 or 16383 or 65535
                || (brightest is 255 or 1023 && raw.Count(value => value == brightest) > 1);
        for (int i = 0; isLimit && i < raw.Length; i++)
        {
            clipped[i] |= raw[i] == brightest;
        }
    }

    /// <summary>
    /// Marks flat tops with steep sides, as a saturated sensor gives at whatever code its amplifier makes of that.
    /// </summary>
    public static void MarkPlateaus(double[] signal, bool[] clipped)
    {
        double range = signal.Max() - signal.Min();
        MarkPlateaus(signal, Math.Max(6 * Statistics.Noise(signal), 0.01 * range), leastWidth: 3, clipped);

        // Full pixels lose their unevenness, so a plateau may be far smoother than the noise of the rest suggests.
        foreach (double share in SmoothRipples)
        {
            MarkPlateaus(signal, share * range, leastWidth: 8, clipped);
        }
    }

    private static void MarkPlateaus(double[] signal, double ripple, int leastWidth, bool[] clipped)
    {
        double top = signal.Max();
        for (int start = 0, end; start < signal.Length; start = end + 1)
        {
            end = start;
            while (end < signal.Length && signal[end] >= top - ripple)
            {
                end++;
            }

            // A rounded top falls by at most 16 ripples within the width of its own crown.
            int width = end - start;
            var (left, right) = (Math.Max(0, start - width), Math.Min(signal.Length, end + width) - 1);
            if (width >= leastWidth && Math.Max(signal[left], signal[right]) < top - (25 * ripple))
            {
                // Where the converter clipped, its limit has already marked the exact pixels.
                clipped.AsSpan(start, clipped.AsSpan(start, width).Contains(true) ? 0 : width).Fill(true);
            }
        }
    }
}
