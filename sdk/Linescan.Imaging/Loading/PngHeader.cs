using System.Buffers.Binary;

namespace Linescan.Imaging;

/// <summary>What a PNG's first chunk says.</summary>
internal sealed record PngHeader(long Width, long Height, int Depth, int ColourType, bool IsInterlaced)
{
    private static readonly (int Left, int Top, int Across, int Down)[] InterlacedPasses =
    [
        (0, 0, 8, 8),
        (4, 0, 8, 8),
        (0, 4, 4, 8),
        (2, 0, 4, 4),
        (0, 2, 2, 4),
        (1, 0, 2, 2),
        (0, 1, 1, 2),
    ];

    public bool HasColour => (ColourType & 2) != 0;

    public bool HasAlpha => (ColourType & 4) != 0;

    /// <summary>The length of the pixel data once it is decompressed.</summary>
    public long DataBytes =>
        IsInterlaced
            ? InterlacedPasses.Sum(pass =>
                BytesOf(
                    (Width - pass.Left + pass.Across - 1) / pass.Across,
                    (Height - pass.Top + pass.Down - 1) / pass.Down
                )
            )
            : BytesOf(Width, Height);

    private bool HasPalette => (ColourType & 1) != 0;

    public static PngHeader Read(Stream file)
    {
        const int FieldsAt = 16;
        Span<byte> fields = stackalloc byte[13];
        file.Position = FieldsAt;
        file.ReadExactly(fields);
        return new PngHeader(
            BinaryPrimitives.ReadUInt32BigEndian(fields),
            BinaryPrimitives.ReadUInt32BigEndian(fields[4..]),
            fields[8],
            fields[9],
            fields[12] != 0
        );
    }

    /// <summary>Each row that has pixels starts with a byte that names its filter.</summary>
    private long BytesOf(long columns, long rows)
    {
        var samples = (HasColour && !HasPalette ? 3 : 1) + (HasAlpha ? 1 : 0);
        return columns == 0 ? 0 : rows * (1 + (((columns * samples * Depth) + 7) / 8));
    }
}
