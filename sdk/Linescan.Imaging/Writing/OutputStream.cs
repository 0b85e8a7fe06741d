namespace Linescan.Imaging;

/// <summary>An output file's stream. Its failures name the file and are remembered, and disposing it leaves the file open.</summary>
internal sealed class OutputStream(FileStream file, string path) : Stream
{
    private LinescanException? _failure;

    public override bool CanRead => false;

    public override bool CanSeek => file.CanSeek;

    public override bool CanWrite => true;

    public override long Length => file.Length;

    public override long Position
    {
        get => file.Position;
        set => Seek(value, SeekOrigin.Begin);
    }

    /// <summary>Throws again what a writer may have swallowed.</summary>
    public void ThrowIfFailed()
    {
        if (_failure is not null)
        {
            throw _failure;
        }
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            file.Write(buffer);
        }
        catch (Exception error) when (FileFailure.IsFromFileSystem(error))
        {
            throw _failure = FileFailure.Writing(path, FileFailure.CauseOf(error), error);
        }
        catch (ArgumentOutOfRangeException error)
        {
            // This is how the runtime reports EFBIG, as on a FAT card at 4 GB.
            throw _failure = FileFailure.Writing(path, "the file is too large for this file system", error);
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void WriteByte(byte value) => Write([value]);

    public override long Seek(long offset, SeekOrigin origin) => file.Seek(offset, origin);

    // The file is unbuffered, so that no failure can surface anywhere but in Write.
    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
