using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.InteropServices;
using static Linescan.Imaging.PngChunks;

namespace Linescan.Imaging;

/// <summary>Writes PNG, compressing each row as it comes.</summary>
internal sealed class PngEncoder : IRowEncoder
{
    private const int ChunkBytes = 1 << 16;
    private const byte UpFilter = 2;

    private readonly Stream _stream;
    private readonly ImageLayout _layout;
    private readonly MemoryStream _compressed = new(capacity: 4 * ChunkBytes);
    private readonly ZLibStream _compressor;
    private readonly byte[] _filtered;
    private ushort[] _row;
    private ushort[] _rowAbove;

    public PngEncoder(Stream stream, ImageLayout layout)
    {
        WriteHeader(stream, layout);
        (_stream, _layout) = (stream, layout);
        _compressor = new ZLibStream(_compressed, CompressionLevel.Fastest, leaveOpen: true);
        _filtered = new byte[1 + layout.RowBytes];
        _filtered[0] = UpFilter;
        _row = new ushort[layout.RowLength];
        _rowAbove = new ushort[layout.RowLength];
    }

    public void WriteRow(ReadOnlySpan<ushort> samples)
    {
        (_row, _rowAbove) = (_rowAbove, _row);
        BinaryPrimitives.ReverseEndianness(samples, _row);
        var bytes = MemoryMarshal.AsBytes(_row.AsSpan());
        var above = MemoryMarshal.AsBytes(_rowAbove.AsSpan());
        for (var i = 0; i < bytes.Length; i++)
        {
            _filtered[1 + i] = (byte)(bytes[i] - above[i]);
        }

        _compressor.Write(_filtered);
        if (_compressed.Length >= ChunkBytes)
        {
            WriteCompressed();
        }
    }

    public void Finish(int height)
    {
        // Only closing the compressor makes it write its last block.
        _compressor.Dispose();
        WriteCompressed();
        PngChunks.Write(_stream, "IEND"u8, []);
        if (height != _layout.Height)
        {
            _stream.Position = 0;
            WriteHeader(_stream, _layout with { Height = height });
        }
    }

    public void Dispose()
    {
        _compressor.Dispose();
        _compressed.Dispose();
    }

    private static void WriteHeader(Stream stream, ImageLayout layout)
    {
        const byte BitDepth = 16,
            Gray = 0,
            Rgb = 2,
            PerMetre = 1;
        const int LinearGamma = 100_000,
            SrgbGamma = 45_455;
        const double MetresPerInch = 0.0254;
        stream.Write(PngChunks.Signature);
        PngChunks.Write(
            stream,
            "IHDR"u8,
            [
                .. BigEndian(layout.Width),
                .. BigEndian(layout.Height),
                BitDepth,
                layout.Channels == 1 ? Gray : Rgb,
                0,
                0,
                0,
            ]
        );
        PngChunks.Write(stream, "gAMA"u8, BigEndian(layout.Linear ? LinearGamma : SrgbGamma));
        using var profile = new MemoryStream();
        using (var compressor = new ZLibStream(profile, CompressionLevel.Optimal, leaveOpen: true))
        {
            compressor.Write(IccProfile.For(layout));
        }

        PngChunks.Write(stream, "iCCP"u8, [.. "ICC profile\0\0"u8, .. profile.ToArray()]);
        if (layout.DotsPerInch is { } dotsPerInch)
        {
            static byte[] PerMetreOf(double perInch) => BigEndian((int)Math.Round(perInch / MetresPerInch));
            PngChunks.Write(
                stream,
                "pHYs"u8,
                [.. PerMetreOf(dotsPerInch), .. PerMetreOf(layout.RowsPerInch ?? dotsPerInch), PerMetre]
            );
        }
    }

    private void WriteCompressed()
    {
        PngChunks.Write(_stream, "IDAT"u8, _compressed.GetBuffer().AsSpan(0, (int)_compressed.Length));
        _compressed.SetLength(0);
    }
}
