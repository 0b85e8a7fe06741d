namespace Linescan.Imaging;

/// <summary>
/// A 16-bit TIFF or PNG on its way to the disk. It replaces an existing file only when all its rows are written.
/// </summary>
public sealed class ImageFile : IDisposable
{
    private readonly OutputFile _file;
    private readonly bool _isTiff;
    private bool _used;

    private ImageFile(OutputFile file, bool isTiff)
    {
        _file = file;
        _isTiff = isTiff;
    }

    /// <summary>The path as it was given.</summary>
    public string Path => _file.Path;

    /// <summary>
    /// Whether the sRGB curve can be left to the thread that writes, which shares the work evenly between two cores.
    /// </summary>
    internal bool CanApplyCurve => _isTiff;

    /// <summary>
    /// Opens the output, so that a bad path shows before a scan. The extension (.tif, .tiff or .png) chooses the
    /// format.
    /// </summary>
    /// <exception cref="LinescanException">The extension is unknown, or the path cannot be written.</exception>
    public static ImageFile Create(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        var extension = System.IO.Path.GetExtension(path).ToLowerInvariant();

        // For a folder, the output file has the better message.
        if (extension is not (".tif" or ".tiff" or ".png") && !Directory.Exists(path))
        {
            throw FileFailure.Writing(path, "the name must end in .tif, .tiff or .png");
        }

        var file = OutputFile.Create(path);
        var isTiff = extension != ".png";
        if (isTiff && !file.Stream.CanSeek)
        {
            file.Dispose();
            throw FileFailure.Writing(path, "a TIFF cannot be written to a pipe, but a PNG can");
        }

        return new ImageFile(file, isTiff);
    }

    /// <summary>
    /// Streams the rows, top first, and puts the file in place. Each row's memory may be reused for the next.
    /// </summary>
    /// <returns>The layout, with the height that was written.</returns>
    /// <exception cref="LinescanException">The disk is full or failed.</exception>
    /// <exception cref="ArgumentException">The rows do not match the layout.</exception>
    public ImageLayout Write(ImageLayout layout, IEnumerable<ReadOnlyMemory<ushort>> rows) =>
        Write(layout, rows, appliesCurve: false);

    /// <summary>Discards the image unless it was written whole.</summary>
    public void Dispose()
    {
        _used = true;
        _file.Dispose();
    }

    internal ImageLayout Write(ImageLayout layout, IEnumerable<ReadOnlyMemory<ushort>> rows, bool appliesCurve)
    {
        ArgumentNullException.ThrowIfNull(layout);
        ArgumentNullException.ThrowIfNull(rows);
        if (
            layout
            is not {
                Width: > 0,
                Height: >= 0,
                Channels: 1 or 3,
                DotsPerInch: null or (> 0 and < 1e7),
                RowsPerInch: null or (> 0 and < 1e9)
            }
        )
        {
            throw new ArgumentException(
                "An image needs pixels, one or three channels, and a positive resolution or none.",
                nameof(layout)
            );
        }

        ObjectDisposedException.ThrowIf(_used, this);
        using (this)
        {
            if (layout.Height == ImageLayout.UnknownHeight && !_file.Stream.CanSeek)
            {
                throw FileFailure.Writing(Path, "a picture of unknown height cannot be written to a pipe");
            }

            int height = Encode(layout, rows, appliesCurve);
            _file.Commit();
            return layout with { Height = height };
        }
    }

    private int Encode(ImageLayout layout, IEnumerable<ReadOnlyMemory<ushort>> rows, bool appliesCurve)
    {
        using IRowEncoder encoder = _isTiff
            ? new TiffEncoder(_file.Stream, layout, appliesCurve: appliesCurve)
            : new PngEncoder(_file.Stream, layout);
        var written = 0;
        foreach (var row in rows)
        {
            if (
                row.Length != layout.RowLength
                || (++written > layout.Height && layout.Height != ImageLayout.UnknownHeight)
            )
            {
                throw new ArgumentException(
                    $"The layout calls for {layout.Height} rows of {layout.RowLength} samples.",
                    nameof(rows)
                );
            }

            encoder.WriteRow(row.Span);
        }

        if (written < Math.Max(1, layout.Height))
        {
            throw new ArgumentException(
                $"The layout calls for {layout.Height} rows, but only {written} came.",
                nameof(rows)
            );
        }

        encoder.Finish(written);
        return written;
    }
}
