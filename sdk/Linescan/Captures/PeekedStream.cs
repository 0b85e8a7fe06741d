namespace Linescan.Captures;

/// <summary>A stream whose first bytes can be looked at before it is read, even if it is a pipe.</summary>
internal sealed class PeekedStream : Stream
{
    private const int PeekedBytes = 1 << 16;

    private readonly Stream _rest;
    private readonly byte[] _start;
    private int _taken;

    public PeekedStream(Stream stream)
    {
        var start = new byte[PeekedBytes];
        (_rest, _start) = (stream, start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)]);
    }

    public ReadOnlySpan<byte> Start => _start;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(Span<byte> buffer)
    {
        if (_taken == _start.Length)
        {
            return _rest.Read(buffer);
        }

        int count = Math.Min(buffer.Length, _start.Length - _taken);
        _start.AsSpan(_taken, count).CopyTo(buffer);
        _taken += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _rest.Dispose();
        }

        base.Dispose(disposing);
    }
}
