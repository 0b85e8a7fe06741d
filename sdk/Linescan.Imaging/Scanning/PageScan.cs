namespace Linescan.Imaging;

/// <summary>Scans a page: raw lines in, a calibrated picture out.</summary>
public static class PageScan
{
    /// <summary>Scans into a 16-bit TIFF or PNG. An existing file is replaced only by a complete new one.</summary>
    /// <param name="source">A driver, its carriage, or a recording.</param>
    /// <param name="calibration">Made with the source's settings.</param>
    /// <param name="rows">
    /// The scan's height, or null to go on until the source ends. The few more lines that row alignment needs are read
    /// too.
    /// </param>
    /// <param name="path">Ends in .tif, .tiff or .png.</param>
    /// <param name="options">By default, the whole scan as sRGB.</param>
    /// <param name="progress">Told the number of the scan's rows that are done, after each.</param>
    /// <param name="cancellation">Stops the scan and discards the picture.</param>
    /// <exception cref="LinescanException">
    /// The file cannot be written, the calibration or the options do not fit, or the scanner failed.
    /// </exception>
    public static ScanReport Save(
        ILineSource source,
        Calibration calibration,
        int? rows,
        string path,
        ImageOptions? options = null,
        IProgress<int>? progress = null,
        CancellationToken cancellation = default
    )
    {
        using var output = ImageFile.Create(path);
        return Save(source, calibration, rows, output, options, progress, cancellation);
    }

    /// <summary>Scans into a file that was opened beforehand, so that a bad path showed before calibration.</summary>
    /// <exception cref="LinescanException">
    /// The disk is full, the calibration or the options do not fit, or the scanner failed.
    /// </exception>
    public static ScanReport Save(
        ILineSource source,
        Calibration calibration,
        int? rows,
        ImageFile output,
        ImageOptions? options = null,
        IProgress<int>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(output);
        var development = new Development(source, calibration, rows, options);
        var samples = development
            .Rows(appliesCurve: !output.CanApplyCurve, progress, cancellation)
            .Select(row => row.Samples);
        var written = output.Write(
            development.Layout,
            samples,
            appliesCurve: output.CanApplyCurve && !development.Layout.Linear
        );
        return new ScanReport(written, development.Faults.Lost, development.Faults.Late)
        {
            Overexposure = development.OverexposureCounter.Total,
        };
    }

    /// <summary>Scans a row at a time. Each enumeration is a new scan.</summary>
    /// <exception cref="LinescanException">
    /// The calibration or the options do not fit, or the scanner failed.
    /// </exception>
    public static IEnumerable<CorrectedRow> ReadRows(
        ILineSource source,
        Calibration calibration,
        int? rows,
        ImageOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        // Made once at the call, so that what does not fit shows there.
        var first = new Development(source, calibration, rows, options);
        return Rows();

        IEnumerable<CorrectedRow> Rows()
        {
            foreach (
                var row in (
                    Interlocked.Exchange(ref first, null) ?? new Development(source, calibration, rows, options)
                ).Rows(appliesCurve: true, null, cancellation)
            )
            {
                yield return row;
            }
        }
    }
}
