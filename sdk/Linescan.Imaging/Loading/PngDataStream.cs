using System.Buffers.Binary;

namespace Linescan.Imaging;

/// <summary>
/// The contents of a PNG's data chunks, end to end. It throws if the file stops before the closing chunk.
/// </summary>
internal sealed class PngDataStream(Stream file) : Stream
{
    private long _nextChunk = PngChunks.Signature.Length;
    private long _unread;
    private bool _ended;

    /// <summary>Whether a transparency chunk has been passed.</summary>
    public bool HasTransparency { get; private set; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        while (_unread == 0 && !_ended)
        {
            EnterNextChunk();
        }

        count = (int)Math.Min(count, _unread);
        file.ReadExactly(buffer, offset, count);
        _unread -= count;
        return count;
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    private void EnterNextChunk()
    {
        const int ChecksumBytes = 4;
        Span<byte> frame = stackalloc byte[8];
        file.Position = _nextChunk;
        file.ReadExactly(frame);
        var length = BinaryPrimitives.ReadUInt32BigEndian(frame);
        var type = frame[4..];
        _nextChunk = file.Position + length + ChecksumBytes;
        _unread = type.SequenceEqual("IDAT"u8) ? length : 0;
        _ended = type.SequenceEqual("IEND"u8);
        HasTransparency |= type.SequenceEqual("tRNS"u8);
    }
}
