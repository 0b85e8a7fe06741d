using System.Globalization;
using Linescan.Imaging;

namespace Linescan.Benchmarks;

internal static class ReadBack
{
    /// <summary>Whether libvips finds the right value in a picture's very last sample.</summary>
    public static bool EndsLike(string path, NoiseSource source, Calibration calibration, int rows)
    {
        ushort expected = PageScan
            .ReadRows(source, calibration, ((rows - 1) % NoiseSource.Period) + 1)
            .Select(row => row.Samples.Span[^1])
            .Last();
        string point = Shell.Run("vips", "getpoint", path, $"{source.Format.Width - 1}", $"{rows - 1}").Output;
        return double.Parse(point.Split(' ')[2], CultureInfo.InvariantCulture) == expected;
    }
}
