using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.PixelFormats;

namespace Linescan.Imaging;

/// <summary>Reads a JPEG, provided that all of it is there.</summary>
internal static class JpegReader
{
    public static Raster Read(Stream file)
    {
        var decoder = new JpegDecoder { IgnoreMetadata = true };
        ImageSharpReader.CheckHeader(file, decoder);
        RequireEndMarker(file);
        return ImageSharpReader.Read<Rgb24>(file, decoder, 3);
    }

    /// <summary>The decoder would make up the rest of a file that is cut short.</summary>
    private static void RequireEndMarker(Stream file)
    {
        const int Escape = 0xFF,
            FirstRestart = 0xD0,
            StartOfImage = 0xD8,
            EndOfImage = 0xD9,
            FirstWithLength = 0xC0;
        file.Position = 0;
        for (
            int previous = 0, current = Next();
            (previous, current) != (Escape, EndOfImage);
            previous = current, current = Next()
        )
        {
            if (
                previous == Escape
                && current is >= FirstWithLength and not (Escape or (>= FirstRestart and <= StartOfImage))
            )
            {
                // Skipped whole, since a thumbnail inside has an end marker of its own.
                var length = (Next() << 8) | Next();
                file.Position += Math.Max(length - 2, 0);
            }
        }

        int Next() => file.ReadByte() is >= 0 and var value ? value : throw new EndOfStreamException();
    }
}
