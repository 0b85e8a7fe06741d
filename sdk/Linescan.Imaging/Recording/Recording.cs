using Microsoft.Win32.SafeHandles;

namespace Linescan.Imaging;

/// <summary>
/// Raw lines in a file, with all that is needed to develop them. A file that was cut off gives each of its whole lines.
/// </summary>
public sealed class Recording : ILineSource, IDisposable
{
    private readonly string _path;
    private readonly FileStream _file;
    private readonly SafeFileHandle _handle;
    private readonly RecordingHeader _header;
    private readonly long _start;

    private Recording(string path, FileStream file)
    {
        (_path, _file, _header) = (path, file, RecordingHeader.Read(file));
        (_start, _handle, Calibration) = (file.Position, file.SafeFileHandle, _header.Calibration.ToCalibration());
        LineCount = Math.Min(PlannedLines, (file.Length - _start) / RecordedLine.SizeOf(Format));
    }

    /// <inheritdoc/>
    public LineFormat Format => _header.Format;

    /// <inheritdoc/>
    public ScanConditions? Conditions => _header.Conditions;

    /// <summary>The calibration that was stored with the lines.</summary>
    public Calibration Calibration { get; }

    /// <summary>The whole lines in the file.</summary>
    public long LineCount { get; }

    /// <summary>The lines that were to be recorded. If there are fewer, the recording was cut off.</summary>
    public long PlannedLines => _header.PlannedLines;

    /// <summary>Opens a recording, even one that is still being written.</summary>
    /// <exception cref="LinescanException">
    /// The file cannot be read, is no recording, or comes from a later release.
    /// </exception>
    public static Recording Open(string path) =>
        Stored.Read(path ?? throw new ArgumentNullException(nameof(path)), "a recording", () =>
        {
            var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            try
            {
                return new Recording(path, file);
            }
            catch
            {
                file.Dispose();
                throw;
            }
        });

    /// <summary>
    /// Records lines. Each is in the file before the next is read, so whatever ends the process costs none of them.
    /// </summary>
    /// <param name="source">A driver or its carriage.</param>
    /// <param name="calibration">Stored with the lines, and not applied to them.</param>
    /// <param name="lines">How many.</param>
    /// <param name="path">
    /// If a file is there, the lines go to a name that ends in .partial, and replace it when all are written.
    /// </param>
    /// <param name="progress">Told the number of lines done, after each.</param>
    /// <param name="cancellation">Stops the recording, and keeps what is written.</param>
    /// <exception cref="LinescanException">
    /// The calibration does not fit, or the disk or the scanner failed. The message says where the lines so far are.
    /// </exception>
    public static RecordingReport Save(
        ILineSource source,
        Calibration calibration,
        long lines,
        string path,
        IProgress<int>? progress = null,
        CancellationToken cancellation = default
    )
    {
        using var writer = new RecordingWriter(path);
        return writer.Write(source, calibration, lines, progress, cancellation);
    }

    /// <summary>Yields lines from the first on. One whose bytes were damaged is yielded as lost.</summary>
    /// <exception cref="LinescanException">The disk failed.</exception>
    public IEnumerable<RecordedLine> ReadLines(long count = long.MaxValue, CancellationToken cancellation = default) =>
        Lines(Math.Min(count, LineCount), cancellation);

    IEnumerable<IRawLine> ILineSource.ReadRawLines(long count, CancellationToken cancellation) =>
        ReadLines(count, cancellation);

    /// <summary>Closes the file.</summary>
    public void Dispose() => _file.Dispose();

    /// <summary>The recording with as many lost lines after its end as are asked for.</summary>
    internal ILineSource Padded() => new Endless(this);

    private IEnumerable<RecordedLine> Lines(long count, CancellationToken cancellation)
    {
        var line = new RecordedLine(Format);
        for (long number = 0; number < count; number++)
        {
            cancellation.ThrowIfCancellationRequested();
            Read(number, line);
            yield return line;
        }
    }

    private void Read(long number, RecordedLine line)
    {
        try
        {
            RandomAccess.Read(_handle, line.Bytes, _start + (number * line.Bytes.Length));
            line.Check(number);
        }
        catch (IOException error)
        {
            throw FileFailure.Reading(_path, $"at line {number}, {FileFailure.CauseOf(error)}", error);
        }
    }

    private sealed class Endless(Recording recording) : ILineSource
    {
        public LineFormat Format => recording.Format;

        public ScanConditions? Conditions => recording.Conditions;

        public IEnumerable<IRawLine> ReadRawLines(long count, CancellationToken cancellation = default) =>
            recording.Lines(count, cancellation);
    }
}

/// <summary>How a recording went.</summary>
/// <param name="Lines">The lines written.</param>
/// <param name="LostLines">The numbers of those that never arrived whole. They keep their place.</param>
/// <param name="LateLines">The numbers of those that may have been exposed for too long.</param>
public sealed record RecordingReport(long Lines, IReadOnlyList<long> LostLines, IReadOnlyList<long> LateLines)
{
    /// <summary>The samples that had more light than can be measured.</summary>
    public Overexposure Overexposure { get; init; } = Overexposure.None;
}
