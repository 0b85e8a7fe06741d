using System.Runtime.InteropServices;

namespace Linescan.Imaging;

/// <summary>
/// Writes uncompressed TIFF: the samples first, then the directory. Classic TIFF, which more programs read, ends at 4
/// GiB.
/// Libraries want that choice before the first row; here it is made after the last, so the height need not be known.
/// </summary>
internal sealed class TiffEncoder : IRowEncoder
{
    private const int StripBytes = 1 << 18,
        HeaderBytes = 16;

    private readonly Stream _stream;
    private readonly ImageLayout _layout;
    private readonly long _classicLimit;
    private readonly int _stripBytes;
    private readonly WriteBehind _strips;
    private readonly bool _appliesCurve;
    private int _filled;

    public TiffEncoder(Stream stream, ImageLayout layout, long classicLimit = uint.MaxValue, bool appliesCurve = false)
    {
        (_stream, _layout, _classicLimit, _stripBytes) = (
            stream,
            layout,
            classicLimit,
            Math.Max(1, StripBytes / layout.RowBytes) * layout.RowBytes
        );
        stream.Write(new byte[HeaderBytes]);
        (_appliesCurve, _strips) = (appliesCurve, new WriteBehind(stream, _stripBytes, strip => Prepare(strip)));
    }

    private enum FieldType : ushort
    {
        Short = 3,
        Long = 4,
        Rational = 5,
        Bytes = 7,
        Long8 = 16,
    }

    public void WriteRow(ReadOnlySpan<ushort> samples)
    {
        var bytes = MemoryMarshal.AsBytes(samples);
        bytes.CopyTo(_strips.Block.AsSpan(_filled));
        if ((_filled += bytes.Length) == _stripBytes)
        {
            _strips.Send();
            _filled = 0;
        }
    }

    public void Finish(int height)
    {
        _strips.Finish();
        Prepare(_strips.Block.AsSpan(0, _filled));
        _stream.Write(_strips.Block, 0, _filled);
        long end = HeaderBytes + ((long)height * _layout.RowBytes);
        byte[] classic = Directory(height, end, isBig: false);
        bool isBig = end + classic.Length > _classicLimit;
        _stream.Write(isBig ? Directory(height, end, isBig: true) : classic);
        _stream.Position = 0;
        _stream.Write(isBig ? [.. "II+\0\b\0\0\0"u8, .. Pack(8, end)] : [.. "II*\0"u8, .. Pack(4, end)]);
    }

    public void Dispose() => _strips.Dispose();

    private static byte[] Pack(int size, params ReadOnlySpan<long> values)
    {
        byte[] bytes = new byte[size * values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            MemoryMarshal.AsBytes(values.Slice(i, 1))[..size].CopyTo(bytes.AsSpan(i * size));
        }

        return bytes;
    }

    private void Prepare(Span<byte> strip)
    {
        if (_appliesCurve)
        {
            SrgbEncoder.Encode(MemoryMarshal.Cast<byte, ushort>(strip));
        }
    }

    private byte[] Directory(int height, long start, bool isBig)
    {
        var (word, pointer) = isBig ? (8, FieldType.Long8) : (4, FieldType.Long);
        long[] strips =
        [
            .. Enumerable
                .Range(0, (int)((start - HeaderBytes + _stripBytes - 1) / _stripBytes))
                .Select(strip => HeaderBytes + ((long)strip * _stripBytes)),
        ];
        (FieldType, int, byte[]) Shorts(params long[] values) => (FieldType.Short, values.Length, Pack(2, values));
        (FieldType, int, byte[]) Long(long value) => (FieldType.Long, 1, Pack(4, value));
        (FieldType, int, byte[]) Resolution(double value) =>
            (
                FieldType.Rational,
                1,
                value < 4e5 ? Pack(4, (long)Math.Round(value * 1e4), 10_000) : Pack(4, (long)value, 1)
            );
        byte[] profile = IccProfile.For(_layout);
        (int Tag, (FieldType Type, int Count, byte[] Data) Value)[] fields =
        [
            (256, Long(_layout.Width)),
            (257, Long(height)),
            (258, Shorts([.. Enumerable.Repeat(16L, _layout.Channels)])), // BitsPerSample
            (259, Shorts(1)), // Compression: none
            (262, Shorts(_layout.Channels == 1 ? 1 : 2)), // Photometric: black is zero, or RGB
            (273, (pointer, strips.Length, Pack(word, strips))), // StripOffsets
            (274, Shorts(1)), // Orientation: top left
            (277, Shorts(_layout.Channels)),
            (278, Long(Math.Min(height, _stripBytes / _layout.RowBytes))), // RowsPerStrip
            (
                279,
                (
                    pointer,
                    strips.Length,
                    Pack(word, Array.ConvertAll(strips, offset => Math.Min(_stripBytes, start - offset)))
                )
            ), // StripByteCounts
            (282, Resolution(_layout.DotsPerInch ?? 1)),
            (283, Resolution(_layout.RowsPerInch ?? _layout.DotsPerInch ?? 1)),
            (284, Shorts(1)), // PlanarConfiguration: interleaved
            (296, Shorts(_layout.DotsPerInch is null ? 1 : 2)), // ResolutionUnit: none, or the inch
            (34675, (FieldType.Bytes, profile.Length, profile)),
        ];

        List<byte> entries = [.. Pack(isBig ? 8 : 2, fields.Length)],
            values = [];
        long valuesStart = start + entries.Count + (fields.Length * (4 + (2 * word))) + word;
        foreach (var (tag, (type, count, data)) in fields)
        {
            entries.AddRange([
                .. Pack(2, tag, (long)type),
                .. Pack(word, count),
                .. data.Length > word
                    ? Pack(word, valuesStart + values.Count)
                    : [.. data, .. new byte[word - data.Length]],
            ]);
            values.AddRange(data.Length > word ? data : []);
        }

        return [.. entries, .. new byte[word], .. values];
    }
}
