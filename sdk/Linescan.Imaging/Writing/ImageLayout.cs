namespace Linescan.Imaging;

/// <summary>The shape of a 16-bit image.</summary>
/// <param name="Width">Pixels in a row.</param>
/// <param name="Height">The number of rows, or <see cref="UnknownHeight"/>.</param>
/// <param name="Channels">1 for gray, or 3 for interleaved red, green and blue.</param>
/// <param name="DotsPerInch">The resolution, where it is known.</param>
/// <param name="Linear">Whether the samples are linear light rather than sRGB.</param>
public sealed record ImageLayout(int Width, int Height, int Channels, double? DotsPerInch = null, bool Linear = false)
{
    /// <summary>The height of a picture that ends when its rows do.</summary>
    public const int UnknownHeight = 0;

    /// <summary>The resolution from row to row, where it differs from that along a row.</summary>
    public double? RowsPerInch { get; init; }

    internal int RowLength => checked(Width * Channels);

    internal int RowBytes => checked(RowLength * sizeof(ushort));
}
