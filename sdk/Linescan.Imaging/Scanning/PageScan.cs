namespace Linescan.Imaging;

/// <summary>Scans a page: raw lines in, a calibrated picture out.</summary>
public static class PageScan
{
    /// <summary>Scans into a 16-bit TIFF or PNG. An existing file is replaced only by a complete new one.</summary>
    /// <param name="source">The scanner.</param>
    /// <param name="calibration">Made in the scanner's present mode.</param>
    /// <param name="rows">The picture's height. The few more lines that row alignment needs are read too.</param>
    /// <param name="path">Ends in .tif, .tiff or .png.</param>
    /// <param name="linear">Keeps linear light, rather than encoding it as sRGB.</param>
    /// <param name="progress">Told the number of rows done, after each row.</param>
    /// <param name="cancellation">Stops the scan and discards the picture.</param>
    /// <exception cref="LinescanException">The file cannot be written, the calibration does not fit, or the scanner failed.</exception>
    public static ScanReport Save(
        ILineSource source, Calibration calibration, int rows, string path,
        bool linear = false, IProgress<int>? progress = null, CancellationToken cancellation = default)
    {
        using var output = ImageFile.Create(path);
        return Save(source, calibration, rows, output, linear, progress, cancellation);
    }

    /// <summary>Scans into a file that was opened beforehand, so that a bad path showed before calibration.</summary>
    /// <exception cref="LinescanException">The disk is full, the calibration does not fit, or the scanner failed.</exception>
    public static ScanReport Save(
        ILineSource source, Calibration calibration, int rows, ImageFile output,
        bool linear = false, IProgress<int>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(output);
        CheckArguments(source, calibration, rows);
        var format = source.Format;
        var layout = new ImageLayout(format.Width, rows, format.Channels.Count, format.DotsPerInch, linear);
        var faults = new LineFaults(format);
        output.Write(layout, Samples());
        return new ScanReport(layout, faults.Lost, faults.Late);

        IEnumerable<ReadOnlyMemory<ushort>> Samples()
        {
            foreach (var row in Correct(source, calibration, rows, linear, faults, cancellation))
            {
                yield return row.Samples;
                progress?.Report(row.Number + 1);
            }
        }
    }

    /// <summary>Scans a row at a time, as sRGB unless <paramref name="linear"/> is set. Each enumeration is a new scan.</summary>
    /// <exception cref="LinescanException">The calibration does not fit, or the scanner failed.</exception>
    public static IEnumerable<CorrectedRow> ReadRows(
        ILineSource source, Calibration calibration, int rows, bool linear = false, CancellationToken cancellation = default)
    {
        CheckArguments(source, calibration, rows);
        return Correct(source, calibration, rows, linear, faults: null, cancellation);
    }

    private static void CheckArguments(ILineSource source, Calibration calibration, int rows)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(calibration);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rows);
        calibration.RequireFits(source.Format);
    }

    private static IEnumerable<CorrectedRow> Correct(
        ILineSource source, Calibration calibration, int rows, bool linear, LineFaults? faults, CancellationToken cancellation)
    {
        faults ??= new LineFaults(source.Format);
        var corrector = new LineCorrector(source.Format, calibration);
        var samples = new ushort[corrector.RowLength];
        var done = 0;
        foreach (var line in source.ReadRawLines((long)rows + corrector.ExtraLines, cancellation))
        {
            cancellation.ThrowIfCancellationRequested();
            faults.Note(line);
            if (corrector.Push(line, samples))
            {
                if (!linear)
                {
                    SrgbEncoder.Encode(samples);
                }

                yield return new CorrectedRow(done, samples, faults.StatusOfRow(done));
                done++;
            }
        }

        if (done < rows)
        {
            throw new LinescanException($"The scan ended after {done} of {rows} rows.");
        }
    }
}
