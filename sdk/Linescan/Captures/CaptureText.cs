using System.Buffers;
using System.Text;
using System.Text.Unicode;
using Linescan.Compiler;

namespace Linescan.Captures;

internal sealed record NumberedLine(long Number, string Text);

/// <summary>The lines of a capture, through one buffer of fixed size.</summary>
internal sealed class CaptureText(string path, PeekedStream stream, CancellationToken cancellation) : IDisposable
{
    public const int LongestLine = 1 << 20;
    private const int Block = 1 << 16;

    private readonly StreamReader _reader = new(
        stream,
        EncodingOf(stream.Start),
        detectEncodingFromByteOrderMarks: true,
        Block
    );
    private readonly char[] _buffer = new char[LongestLine + Block];
    private int _start;
    private int _length;
    private int _next;
    private int _filled;
    private bool _afterReturn;

    public long Number { get; private set; }

    /// <summary>What is left of the current line.</summary>
    public ReadOnlySpan<char> Line => _buffer.AsSpan(_start, _length);

    public LinescanException Fault(string cause) => Fault(Number, cause);

    public LinescanException Fault(long line, string cause) =>
        new(Names.OneLine($"{path}({Math.Max(1, line)}): {cause}"));

    public LinescanException FileFault(string cause) => new(Names.OneLine($"{path}: {cause}"));

    /// <summary>Moves to the next line that is not blank.</summary>
    public bool NextLine()
    {
        while (true)
        {
            int end = _buffer.AsSpan(_next, _filled - _next).IndexOfAny('\r', '\n', '\0');
            int length = end < 0 ? _filled - _next : end;
            if (length > LongestLine || (end >= 0 && _buffer[_next + end] == '\0'))
            {
                Number++;
                throw Fault(
                    length > LongestLine
                        ? $"The line is longer than {LongestLine} characters."
                        : "This is not text. Export the capture as VCD or CSV, or save it as a sigrok session."
                );
            }

            if (end < 0 && Fill())
            {
                continue;
            }

            if (end < 0 && length == 0)
            {
                _length = 0;
                return false;
            }

            char ending = end < 0 ? ' ' : _buffer[_next + end];
            Number += _afterReturn && length == 0 && ending == '\n' ? 0 : 1;
            (_start, _length, _afterReturn) = (_next, length, ending == '\r');
            _next += end < 0 ? length : length + 1;
            if (!Line.IsWhiteSpace())
            {
                return true;
            }
        }
    }

    /// <summary>Takes the next word, from a later line if need be. It is empty at the end of the file.</summary>
    public ReadOnlySpan<char> NextWord()
    {
        do
        {
            var line = Line;
            int first = 0;
            while (first < line.Length && line[first] <= ' ')
            {
                first++;
            }

            int end = first;
            while (end < line.Length && line[end] > ' ')
            {
                end++;
            }

            if (end > first)
            {
                (_start, _length) = (_start + end, _length - end);
                return line[first..end];
            }
        } while (NextLine());
        return [];
    }

    public void Dispose() => _reader.Dispose();

    /// <summary>The encoding of a file without a byte-order mark.</summary>
    private static Encoding EncodingOf(ReadOnlySpan<byte> start)
    {
        // The last character may be cut in two.
        var decoded = Utf8.ToUtf16(
            start,
            new char[start.Length],
            out _,
            out _,
            replaceInvalidSequences: false,
            isFinalBlock: false
        );
        return start switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,

            // Digits are the same in every legacy code page, and the micro sign is in the western ones.
            _ => decoded == OperationStatus.InvalidData ? Encoding.Latin1 : Encoding.UTF8,
        };
    }

    private bool Fill()
    {
        cancellation.ThrowIfCancellationRequested();
        Array.Copy(_buffer, _next, _buffer, 0, _filled - _next);
        (_filled, _next) = (_filled - _next, 0);
        try
        {
            int read = _reader.Read(_buffer, _filled, Block);
            _filled += read;
            return read > 0;
        }
        catch (Exception error) when (CaptureFile.IsReadFailure(error))
        {
            throw CaptureFile.Unreadable(path, error);
        }
    }
}
