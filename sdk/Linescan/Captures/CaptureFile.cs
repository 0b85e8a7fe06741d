using System.IO.Compression;
using Linescan.Compiler;

namespace Linescan.Captures;

/// <summary>Opens a capture, and tells its format by its content.</summary>
internal static class CaptureFile
{
    // sigrok may put a few comments ahead of a VCD. More than these belong to a table.
    private const int MostLeadingComments = 64;

    /// <exception cref="LinescanException">The file cannot be read, or its header is not understood.</exception>
    public static CaptureReader Open(string path, CaptureOptions options, CancellationToken cancellation)
    {
        FileStream? file = null;
        try
        {
            file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            var reader = Open(path, file, options, cancellation);
            file = null;
            return reader;
        }
        catch (Exception error) when (IsReadFailure(error) || (file is null && error is ArgumentException))
        {
            throw Unreadable(path, error);
        }
        finally
        {
            file?.Dispose();
        }
    }

    /// <summary>A failure of the disk, or of a packed file's data.</summary>
    public static bool IsReadFailure(Exception error) =>
        FileFailure.IsFromFileSystem(error) || error is InvalidDataException;

    public static LinescanException Unreadable(string path, Exception error)
    {
        string cause =
            Directory.Exists(path) ? "it is a folder"
            : error is InvalidDataException ? "the packed file is damaged or cut off"
            : FileFailure.CauseOf(error);
        return new LinescanException(Names.OneLine($"Cannot read {path}: {cause}."), error);
    }

    private static CaptureReader Open(
        string path,
        FileStream file,
        CaptureOptions options,
        CancellationToken cancellation
    )
    {
        var bytes = new PeekedStream(file);
        if (bytes.Start is [(byte)'P', (byte)'K', 3, 4, ..])
        {
            return file.CanSeek
                ? new SessionReader(path, file, options, cancellation)
                : throw new LinescanException(
                    Names.OneLine($"{path}: A session file cannot be read from a pipe. Name the file.")
                );
        }

        if (bytes.Start is [0x1F, 0x8B, ..])
        {
            bytes = new PeekedStream(new GZipStream(bytes, CompressionMode.Decompress));
        }

        return OpenText(new CaptureText(path, bytes, cancellation), options);
    }

    private static CaptureReader OpenText(CaptureText text, CaptureOptions options)
    {
        var firstLines = new List<NumberedLine>();
        while (firstLines.Count < MostLeadingComments && text.NextLine())
        {
            var line = text.Line.Trim();
            if (line[0] == '$')
            {
                var settings = new CaptureSettings(text);
                firstLines.ForEach(settings.ReadComment);
                return new VcdReader(text, settings, options);
            }

            firstLines.Add(new NumberedLine(text.Number, text.Line.ToString()));
            if (!TableRow.IsComment(line, separator: ','))
            {
                break;
            }
        }

        return new TableReader(text, new TableStart(text, firstLines), options);
    }
}
