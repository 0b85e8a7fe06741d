using System.Buffers.Binary;

namespace Linescan.Imaging;

/// <summary>The framing of a PNG: a signature, then chunks of length, type, data and checksum.</summary>
internal static class PngChunks
{
    private static readonly uint[] CrcTable = [.. Enumerable.Range(0, 256).Select(value => CrcOfByte((uint)value))];

    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0D, 0x0A, 0x1A, 0x0A];

    public static void Write(Stream stream, ReadOnlySpan<byte> type, ReadOnlySpan<byte> data)
    {
        Span<byte> frame = stackalloc byte[8];
        BinaryPrimitives.WriteInt32BigEndian(frame, data.Length);
        type.CopyTo(frame[4..]);
        stream.Write(frame);
        stream.Write(data);
        BinaryPrimitives.WriteUInt32BigEndian(frame, ~ExtendCrc(ExtendCrc(uint.MaxValue, type), data));
        stream.Write(frame[..4]);
    }

    private static uint ExtendCrc(uint crc, ReadOnlySpan<byte> bytes)
    {
        var table = CrcTable;
        foreach (var value in bytes)
        {
            crc = table[(byte)(crc ^ value)] ^ (crc >> 8);
        }

        return crc;
    }

    private static uint CrcOfByte(uint crc)
    {
        const uint ReflectedPolynomial = 0xEDB8_8320;
        for (var bit = 0; bit < 8; bit++)
        {
            crc = (crc >> 1) ^ ((crc & 1) * ReflectedPolynomial);
        }

        return crc;
    }
}
