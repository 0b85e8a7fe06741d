namespace Linescan.Imaging;

/// <summary>Applies the sRGB curve to 16-bit samples.</summary>
public static class SrgbEncoder
{
    private static readonly ushort[] Table =
        [.. Enumerable.Range(0, 1 << 16).Select(linear => (ushort)Math.Round(ushort.MaxValue * Srgb.FromLinear(linear / (double)ushort.MaxValue)))];

    /// <summary>Replaces linear samples by encoded ones.</summary>
    public static void Encode(Span<ushort> samples)
    {
        var table = Table;
        foreach (ref var sample in samples)
        {
            sample = table[sample];
        }
    }
}
