using System.IO.Compression;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;

namespace Linescan.Imaging;

/// <summary>Reads a PNG into the smallest pixel type that loses nothing.</summary>
internal static class PngReader
{
    public static Raster Read(Stream file)
    {
        var header = PngHeader.Read(file);
        Raster.RequireSaneSize(header.Width, header.Height);
        using var data = new PngDataStream(file);
        RequireAllRows(data, header);
        var decoder = new PngDecoder { IgnoreMetadata = true };
        return (header.Depth == 16, header.HasAlpha || data.HasTransparency, header.HasColour) switch
        {
            (false, false, false) => ImageSharpReader.Read<L8>(file, decoder, 1),
            (false, false, true) => ImageSharpReader.Read<Rgb24>(file, decoder, 3),
            (false, true, _) => ImageSharpReader.Read<Rgba32>(file, decoder, 4),
            (true, false, false) => ImageSharpReader.Read<L16>(file, decoder, 1, is16Bit: true),
            (true, false, true) => ImageSharpReader.Read<Rgb48>(file, decoder, 3, is16Bit: true),
            (true, true, _) => ImageSharpReader.Read<Rgba64>(file, decoder, 4, is16Bit: true),
        };
    }

    /// <summary>The decoder would make up the rows that are missing.</summary>
    private static void RequireAllRows(PngDataStream data, PngHeader header)
    {
        using var rows = new ZLibStream(data, CompressionMode.Decompress, leaveOpen: true);
        var buffer = new byte[1 << 16];
        for (var left = header.DataBytes; left > 0; left -= buffer.Length)
        {
            rows.ReadExactly(buffer, 0, (int)Math.Min(left, buffer.Length));
        }
    }
}
