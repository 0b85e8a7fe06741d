namespace Linescan;

/// <summary>The sRGB transfer curve of IEC 61966-2-1, on values from 0 to 1.</summary>
internal static class Srgb
{
    /// <summary>Turns an encoded value into linear light.</summary>
    public static double ToLinear(double encoded) =>
        encoded <= 0.04045 ? encoded / 12.92 : Math.Pow((encoded + 0.055) / 1.055, 2.4);

    /// <summary>Encodes linear light.</summary>
    public static double FromLinear(double linear) =>
        linear <= 0.0031308 ? linear * 12.92 : (1.055 * Math.Pow(linear, 1 / 2.4)) - 0.055;
}
