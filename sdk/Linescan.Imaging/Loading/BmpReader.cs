using System.Buffers.Binary;
using SixLabors.ImageSharp.Formats.Bmp;
using SixLabors.ImageSharp.PixelFormats;

namespace Linescan.Imaging;

/// <summary>Reads a BMP, provided that all of it is there.</summary>
internal static class BmpReader
{
    public static Raster Read(Stream file)
    {
        const int PixelOffsetAt = 10,
            HeaderSizeAt = 14,
            CompressionAt = 30,
            CompressedSizeAt = 34,
            Os2HeaderSize = 12;
        var header = new byte[CompressedSizeAt + sizeof(int)];
        file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
        var isOs2 = Long(HeaderSizeAt) == Os2HeaderSize;

        // A negative height means that the top row comes first.
        var (width, height, bits) = isOs2
            ? (Short(18), Short(20), Short(24))
            : (Long(18), Math.Abs(Long(22)), Short(28));
        Raster.RequireSaneSize(width, height);

        // The decoder would make up the rest of a file that is cut short.
        var isRunLengthCoded = !isOs2 && Long(CompressionAt) is 1 or 2 or 4;
        var pixelBytes = isRunLengthCoded ? Long(CompressedSizeAt) : ((width * bits) + 31) / 32 * 4 * height;
        if (file.Length < Long(PixelOffsetAt) + pixelBytes)
        {
            throw new EndOfStreamException();
        }

        return bits == 32
            ? ImageSharpReader.Read<Rgba32>(file, new BmpDecoder(), 4)
            : ImageSharpReader.Read<Rgb24>(file, new BmpDecoder(), 3);

        long Short(int at) => BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(at));
        long Long(int at) => BinaryPrimitives.ReadInt32LittleEndian(header.AsSpan(at));
    }
}
