using System.Buffers.Binary;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;

namespace Linescan.Imaging;

/// <summary>Reads a PNG into the smallest pixel type that loses nothing.</summary>
internal static class PngReader
{
    public static Raster Read(Stream file)
    {
        const int WidthAt = 16, HeightAt = 20, DepthAt = 24, ColourTypeAt = 25, ColourFlag = 2, AlphaFlag = 4;
        Span<byte> header = stackalloc byte[ColourTypeAt + 1];
        file.ReadExactly(header);
        Raster.RequireSaneSize(BinaryPrimitives.ReadUInt32BigEndian(header[WidthAt..]), BinaryPrimitives.ReadUInt32BigEndian(header[HeightAt..]));
        var hasAlpha = FindTransparencyChunk(file) || (header[ColourTypeAt] & AlphaFlag) != 0;
        var hasColour = (header[ColourTypeAt] & ColourFlag) != 0;
        var decoder = new PngDecoder { IgnoreMetadata = true };
        return (header[DepthAt] == 16, hasAlpha, hasColour) switch
        {
            (false, false, false) => ImageSharpReader.Read<L8>(file, decoder, 1),
            (false, false, true) => ImageSharpReader.Read<Rgb24>(file, decoder, 3),
            (false, true, _) => ImageSharpReader.Read<Rgba32>(file, decoder, 4),
            (true, false, false) => ImageSharpReader.Read<L16>(file, decoder, 1, is16Bit: true),
            (true, false, true) => ImageSharpReader.Read<Rgb48>(file, decoder, 3, is16Bit: true),
            (true, true, _) => ImageSharpReader.Read<Rgba64>(file, decoder, 4, is16Bit: true),
        };
    }

    /// <summary>Walks on to the closing chunk even after a find, because the decoder would accept a file that is cut short.</summary>
    private static bool FindTransparencyChunk(Stream file)
    {
        const int ChecksumBytes = 4;
        Span<byte> frame = stackalloc byte[8];
        var found = false;
        file.Position = PngChunks.Signature.Length;
        do
        {
            file.ReadExactly(frame);
            found |= frame[4..].SequenceEqual("tRNS"u8);
            file.Position += (long)BinaryPrimitives.ReadUInt32BigEndian(frame) + ChecksumBytes;
        }
        while (!frame[4..].SequenceEqual("IEND"u8));
        return found;
    }
}
