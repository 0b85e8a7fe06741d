using System.Runtime.InteropServices;

namespace Linescan.Imaging;

/// <summary>Applies the sRGB curve to 16-bit samples.</summary>
public static class SrgbEncoder
{
    private static readonly ushort[] Table =
    [
        .. Enumerable
            .Range(0, 1 << 16)
            .Select(linear => (ushort)Math.Round(ushort.MaxValue * Srgb.FromLinear(linear / (double)ushort.MaxValue))),
    ];

    /// <summary>Replaces linear samples by encoded ones.</summary>
    public static void Encode(Span<ushort> samples)
    {
        var table = Table.AsSpan(0, 1 << 16);
        var fours = MemoryMarshal.Cast<ushort, ulong>(samples);
        foreach (ref ulong four in fours)
        {
            ulong linear = four;
            four =
                table[(ushort)linear]
                | ((ulong)table[(ushort)(linear >> 16)] << 16)
                | ((ulong)table[(ushort)(linear >> 32)] << 32)
                | ((ulong)table[(ushort)(linear >> 48)] << 48);
        }

        foreach (ref ushort sample in samples[(4 * fours.Length)..])
        {
            sample = table[sample];
        }
    }
}
