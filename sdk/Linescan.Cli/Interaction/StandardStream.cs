using System.Runtime.InteropServices;
using System.Text;

namespace Linescan.Cli.Interaction;

/// <summary>Standard output or error. After its first failure it remembers the cause, and takes nothing more.</summary>
internal sealed partial class StandardStream : Stream
{
    private const int OutputDescriptor = 1,
        ErrorDescriptor = 2;

    private readonly int _descriptor;
    private readonly Stream _console;

    private StandardStream(int descriptor, Stream console) => (_descriptor, _console) = (descriptor, console);

    public bool HasFailed { get; private set; }

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>Its failure ends the command, since the result is lost.</summary>
    public static StandardStream Output() => Open(OutputDescriptor, Console.OpenStandardOutput);

    /// <summary>Its failure lets the command finish: a scan is worth more than its progress report.</summary>
    public static StandardStream Error() => Open(ErrorDescriptor, Console.OpenStandardError);

    public TextWriter CreateWriter() =>
        new StreamWriter(this, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false)) { AutoFlush = true };

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (HasFailed || TryWrite(buffer) is not { } cause)
        {
            return;
        }

        HasFailed = true;
        if (_descriptor == OutputDescriptor)
        {
            throw new LinescanException($"Cannot write to standard output: {cause}.");
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() { }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    private static StandardStream Open(int descriptor, Func<Stream> open) =>
        new(descriptor, WasClosedAtStart(descriptor) ? Null : open());

    // The runtime gives the number of a closed stream to a file of its own. Only those are closed on exec.
    private static bool WasClosedAtStart(int descriptor)
    {
        const int GetFlags = 1,
            CloseOnExec = 1;
        return OperatingSystem.IsLinux() && (FileControl(descriptor, GetFlags) & CloseOnExec) != 0;
    }

    [LibraryImport("libc", EntryPoint = "fcntl")]
    private static partial int FileControl(int descriptor, int command);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint SystemWrite(int descriptor, ReadOnlySpan<byte> bytes, nint count);

    /// <summary>Gives the cause if the bytes could not be written.</summary>
    private string? TryWrite(ReadOnlySpan<byte> bytes)
    {
        const int BrokenPipe = 32;
        if (_console == Null)
        {
            return "it is closed";
        }

        // The console's own stream drops bytes in silence once a pipe's reader has gone.
        while (OperatingSystem.IsLinux() && !bytes.IsEmpty)
        {
            nint written = SystemWrite(_descriptor, bytes, bytes.Length);
            if (written < 0 && Marshal.GetLastPInvokeError() == BrokenPipe)
            {
                return "the program that read it has closed it";
            }

            if (written <= 0)
            {
                break;
            }

            bytes = bytes[(int)written..];
        }

        try
        {
            // It waits where the stream is only busy, and throws for any other failure.
            _console.Write(bytes);
            return null;
        }
        catch (Exception error) when (FileFailure.IsFromFileSystem(error) || error is ArgumentOutOfRangeException)
        {
            return error is IOException ? FileFailure.CauseOf(error) : "it is closed or full";
        }
    }
}
