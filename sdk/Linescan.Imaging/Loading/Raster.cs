namespace Linescan.Imaging;

internal delegate ReadOnlySpan<byte> RasterRow(int row);

/// <summary>Decoded pixels at the file's own depth.</summary>
/// <param name="Width">Pixels in a row.</param>
/// <param name="Height">The number of rows.</param>
/// <param name="Channels">Gray, gray and alpha, RGB, or RGB and alpha: 1 to 4.</param>
/// <param name="Is16Bit">Whether a sample has two bytes rather than one.</param>
/// <param name="Row">Gives a row's interleaved samples.</param>
/// <param name="IsPremultiplied">Whether the colours have been scaled by alpha.</param>
internal sealed record Raster(
    int Width,
    int Height,
    int Channels,
    bool Is16Bit,
    RasterRow Row,
    bool IsPremultiplied = false
)
{
    private const long MostPixels = 200_000_000;
    private const long LongestSide = 1_000_000;

    /// <summary>Judges the size that a header claims, before any memory is set aside for it.</summary>
    public static void RequireSaneSize(long width, long height)
    {
        if (width <= 0 || height <= 0)
        {
            throw new InvalidDataException("The header gives no size.");
        }

        if (width > LongestSide || height > LongestSide || width * height > MostPixels)
        {
            throw new PictureRefusedException(
                $"it has {width} x {height} pixels, and the limit is {MostPixels / 1_000_000} million in all "
                    + $"and {LongestSide / 1_000_000} million on a side"
            );
        }
    }
}
