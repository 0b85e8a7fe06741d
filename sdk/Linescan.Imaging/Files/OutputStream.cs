using System.Runtime.InteropServices;

namespace Linescan.Imaging;

/// <summary>
/// An output file's stream. Its failures name the file and are remembered, and disposing it leaves the file open.
/// </summary>
internal sealed partial class OutputStream(FileStream file, string path) : Stream
{
    private const int WriteBackBytes = 8 << 20;

    private LinescanException? _failure;
    private long _dirtyBytes;

    public CancellationToken Cancellation { get; set; }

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
        Cancellation.ThrowIfCancellationRequested();
        try
        {
            file.Write(buffer);
            StartWriteBack(buffer.Length);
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
    public override void Flush() { }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    // The disk then works beside the program, and the flush at the end has little left to wait for. That flush reports
    // any failure.
    private void StartWriteBack(int written)
    {
        const uint StartWriting = 2;
        if ((_dirtyBytes += written) >= WriteBackBytes && OperatingSystem.IsLinux() && file.CanSeek)
        {
            _ = SyncFileRange(
                (int)file.SafeFileHandle.DangerousGetHandle(),
                Math.Max(0, file.Position - _dirtyBytes),
                _dirtyBytes,
                StartWriting
            );
            _dirtyBytes = 0;
        }
    }

    [LibraryImport("libc", EntryPoint = "sync_file_range")]
    private static partial int SyncFileRange(int descriptor, long offset, long bytes, uint flags);
}
