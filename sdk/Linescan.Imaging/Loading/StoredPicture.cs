using System.Numerics;
using System.Runtime.InteropServices;

namespace Linescan.Imaging;

/// <summary>Keeps a file's samples as they are, and turns a row into linear light only when it is asked for.</summary>
internal sealed class StoredPicture(Raster raster, bool linear) : IPicture
{
    private readonly float[] _light = LightOfEachCode(raster.Is16Bit ? ushort.MaxValue : byte.MaxValue, linear);

    public int Width => raster.Width;

    public int Height => raster.Height;

    public void ReadRow(int row, Span<float> linearRgb)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(row);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(row, Height);
        ArgumentOutOfRangeException.ThrowIfLessThan(linearRgb.Length, 3 * Width);
        if (raster.Is16Bit)
        {
            Expand(MemoryMarshal.Cast<byte, ushort>(raster.Row(row)), linearRgb);
        }
        else
        {
            Expand(raster.Row(row), linearRgb);
        }
    }

    private static float[] LightOfEachCode(int fullScale, bool linear) =>
        [
            .. Enumerable
                .Range(0, fullScale + 1)
                .Select(code => (double)code / fullScale)
                .Select(level => (float)(linear ? level : Srgb.ToLinear(level))),
        ];

    private void Expand<TSample>(ReadOnlySpan<TSample> samples, Span<float> linearRgb)
        where TSample : unmanaged, IBinaryInteger<TSample>
    {
        var channels = raster.Channels;
        var colourStep = channels < 3 ? 0 : 1;
        var opaque = _light.Length - 1;
        for (var x = 0; x < Width; x++)
        {
            var pixel = samples.Slice(x * channels, channels);
            var alpha = channels is 2 or 4 ? int.CreateTruncating(pixel[^1]) : opaque;
            for (var colour = 0; colour < 3; colour++)
            {
                var code = int.CreateTruncating(pixel[colour * colourStep]);
                linearRgb[(3 * x) + colour] = alpha == opaque ? _light[code] : OverWhite(code, (float)alpha / opaque);
            }
        }
    }

    private float OverWhite(int code, float coverage)
    {
        if (raster.IsPremultiplied && coverage > 0)
        {
            code = (int)Math.Min(MathF.Round(code / coverage), _light.Length - 1);
        }

        return 1 - (coverage * (1 - _light[code]));
    }
}
