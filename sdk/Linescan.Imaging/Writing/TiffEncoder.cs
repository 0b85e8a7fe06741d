using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace Linescan.Imaging;

/// <summary>Writes uncompressed TIFF, a strip at a time.</summary>
internal sealed class TiffEncoder : IRowEncoder
{
    private const int StripBytes = 1 << 18;

    private readonly OutputFile _file;
    private readonly Tiff _tiff;
    private readonly byte[] _strip;
    private int _filled;
    private int _stripsWritten;

    public TiffEncoder(OutputFile file, ImageLayout layout)
    {
        _file = file;
        _tiff = QuietTiff.Open(file.Stream, NeedsBigTiff(layout) ? "w8" : "w") ?? throw Failure();
        _strip = new byte[RowsPerStrip(layout) * layout.RowBytes];
        _tiff.SetField(TiffTag.IMAGEWIDTH, layout.Width);
        _tiff.SetField(TiffTag.IMAGELENGTH, layout.Height);
        _tiff.SetField(TiffTag.BITSPERSAMPLE, 16);
        _tiff.SetField(TiffTag.SAMPLESPERPIXEL, layout.Channels);
        _tiff.SetField(TiffTag.PHOTOMETRIC, layout.Channels == 1 ? Photometric.MINISBLACK : Photometric.RGB);
        _tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
        _tiff.SetField(TiffTag.COMPRESSION, Compression.NONE);
        _tiff.SetField(TiffTag.ORIENTATION, Orientation.TOPLEFT);
        _tiff.SetField(TiffTag.ROWSPERSTRIP, RowsPerStrip(layout));
        _tiff.SetField(TiffTag.RESOLUTIONUNIT, layout.DotsPerInch is null ? ResUnit.NONE : ResUnit.INCH);
        _tiff.SetField(TiffTag.XRESOLUTION, layout.DotsPerInch ?? 1);
        _tiff.SetField(TiffTag.YRESOLUTION, layout.DotsPerInch ?? 1);
    }

    /// <summary>Classic TIFF, which more programs read, ends at 4 GiB. That must also hold the tags and each strip's offset and size.</summary>
    public static bool NeedsBigTiff(ImageLayout layout)
    {
        const int TagBytes = 4096, BytesToListAStrip = 8;
        var strips = (layout.Height / RowsPerStrip(layout)) + 1L;
        return ((long)layout.RowBytes * layout.Height) + (strips * BytesToListAStrip) + TagBytes > uint.MaxValue;
    }

    public void WriteRow(ReadOnlySpan<ushort> samples)
    {
        var bytes = MemoryMarshal.AsBytes(samples);
        bytes.CopyTo(_strip.AsSpan(_filled));
        _filled += bytes.Length;
        if (_filled == _strip.Length)
        {
            WriteStrip();
        }
    }

    public void Finish()
    {
        if (_filled > 0)
        {
            WriteStrip();
        }

        if (!_tiff.Flush())
        {
            throw Failure();
        }
    }

    public void Dispose() => _tiff.Dispose();

    private static int RowsPerStrip(ImageLayout layout) => Math.Clamp(StripBytes / layout.RowBytes, 1, layout.Height);

    private void WriteStrip()
    {
        if (_tiff.WriteRawStrip(_stripsWritten++, _strip, _filled) != _filled)
        {
            throw Failure();
        }

        _filled = 0;
    }

    // The library swallows the stream's exceptions, so the cause has to come from the file.
    private LinescanException Failure()
    {
        _file.ThrowIfFailed();
        return FileFailure.Writing(_file.Path, "the TIFF library refused the image");
    }
}
