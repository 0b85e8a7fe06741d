using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace Linescan.Imaging;

/// <summary>Reads the first page of a TIFF.</summary>
internal static class TiffReader
{
    public static Raster Read(Stream file)
    {
        using var tiff = QuietTiff.Open(file, "r")
            ?? throw new InvalidDataException("The TIFF has no readable directory.");
        var (width, height) = (tiff.Number(TiffTag.IMAGEWIDTH), tiff.Number(TiffTag.IMAGELENGTH));
        Raster.RequireSaneSize((uint)width, (uint)height);
        if (tiff.IsTiled())
        {
            Raster.RequireSaneSize((uint)tiff.Number(TiffTag.TILEWIDTH), (uint)tiff.Number(TiffTag.TILELENGTH));
        }

        var bits = tiff.Number(TiffTag.BITSPERSAMPLE);
        if (
            bits > 16
            || (SampleFormat)tiff.Number(TiffTag.SAMPLEFORMAT) is not (SampleFormat.UINT or SampleFormat.VOID)
        )
        {
            throw new PictureRefusedException("its samples are not unsigned integers of up to 16 bits");
        }

        var channels = tiff.Number(TiffTag.SAMPLESPERPIXEL);
        var isPlain =
            bits is 8 or 16
            && ((Photometric)tiff.Number(TiffTag.PHOTOMETRIC), channels)
                is
                    (Photometric.MINISBLACK, 1 or 2)
                    or
                    (Photometric.RGB, 3 or 4);
        if (!isPlain)
        {
            return ReadConverted(tiff, width, height);
        }

        var rows = new TiffSamples(tiff, width, height, channels, bits / 8).ReadAll();
        var isPremultiplied =
            tiff.GetField(TiffTag.EXTRASAMPLES) is [_, var kinds]
            && kinds.ToByteArray() is [(byte)ExtraSample.ASSOCALPHA];
        return new Raster(width, height, channels, bits == 16, row => rows[row], isPremultiplied);
    }

    public static int Number(this Tiff tiff, TiffTag tag) =>
        tiff.GetFieldDefaulted(tag) is [var value, ..] ? value.ToInt() : 0;

    /// <summary>
    /// Leaves palettes, bilevel pictures, YCbCr and CMYK to the library, which makes 8-bit RGBA of them.
    /// </summary>
    private static Raster ReadConverted(Tiff tiff, int width, int height)
    {
        var pixels = new int[width * height];
        if (!tiff.ReadRGBAImageOriented(width, height, pixels, Orientation.TOPLEFT, stopOnError: true))
        {
            throw new InvalidDataException("The TIFF cannot be converted to RGB.");
        }

        return new Raster(
            width,
            height,
            4,
            Is16Bit: false,
            row => MemoryMarshal.AsBytes(pixels.AsSpan(row * width, width)),
            IsPremultiplied: true
        );
    }
}
