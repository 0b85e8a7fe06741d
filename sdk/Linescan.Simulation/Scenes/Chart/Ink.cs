using System.Numerics;

namespace Linescan.Simulation.Chart;

/// <summary>Colours as linear red, green and blue.</summary>
internal static class Ink
{
    private static readonly float[] Light =
    [
        .. Enumerable.Range(0, 256).Select(code => (float)Srgb.ToLinear(code / 255.0)),
    ];

    public static Vector3 Paper { get; } = FromHex(0xF5F5F5);

    public static Vector3 Black { get; } = FromHex(0x181818);

    public static Vector3 FromHex(int srgb) =>
        new(Light[(byte)(srgb >> 16)], Light[(byte)(srgb >> 8)], Light[(byte)srgb]);

    /// <summary>The runtime's Lerp fuses its steps on some processors, which would change a scan's bytes.</summary>
    public static Vector3 Mix(Vector3 from, Vector3 to, float share) => (from * (1 - share)) + (to * share);

    /// <summary>
    /// Decodes sRGB from 0 to 1. A table is many times faster than the power, and interpolating keeps ramps free of
    /// steps.
    /// </summary>
    public static Vector3 FromSrgb(Vector3 encoded) => new(Decode(encoded.X), Decode(encoded.Y), Decode(encoded.Z));

    private static float Decode(float encoded)
    {
        var position = Math.Clamp(encoded, 0, 1) * 255;
        var below = Math.Min((int)position, 254);
        return Light[below] + ((Light[below + 1] - Light[below]) * (position - below));
    }
}
