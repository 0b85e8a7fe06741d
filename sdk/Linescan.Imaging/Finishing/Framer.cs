namespace Linescan.Imaging;

/// <summary>Crops, bins and mirrors rows.</summary>
internal sealed class Framer
{
    private const int MostBinning = 128;

    private readonly int _channels;
    private readonly int _binning;
    private readonly bool _mirrors;
    private readonly Crop _crop;
    private readonly int[] _sums;
    private readonly ushort[] _binned;
    private long _row;

    /// <exception cref="LinescanException">The crop or the binning does not fit the scan.</exception>
    public Framer(LineFormat format, int? rows, ImageOptions options)
    {
        int height = rows ?? int.MaxValue;
        (_channels, _binning, _mirrors, _crop) = (
            format.Channels.Count,
            options.Binning,
            options.Mirror,
            options.Crop ?? new Crop(0, 0, format.Width, height)
        );
        if (
            _crop is not { Left: >= 0, Top: >= 0, Width: > 0, Height: > 0 }
            || _crop.Width > format.Width - _crop.Left
            || _crop.Height > height - _crop.Top
        )
        {
            throw new LinescanException(
                $"A crop of {_crop.Width} x {_crop.Height} at {_crop.Left}, "
                    + $"{_crop.Top} lies outside the scan's {format.Width} "
                    + $"pixels{(rows is null ? "" : $" and {rows} rows")}."
            );
        }

        if (Math.Min(MostBinning, Math.Min(_crop.Width, _crop.Height)) is var most && (_binning < 1 || _binning > most))
        {
            throw new LinescanException($"The binning must be from 1 to {most} for this picture, not {_binning}.");
        }

        (Width, Height) = (_crop.Width / _binning, _crop.Height / _binning);
        (_sums, _binned) = (new int[Width * _channels], new ushort[Width * _channels]);
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>The rows of the scan that are needed, counted from its first.</summary>
    public int RowsNeeded => _crop.Top + (Height * _binning);

    /// <summary>Whether the row that comes next is part of the picture.</summary>
    public bool KeepsNext => _row >= _crop.Top;

    /// <summary>Takes the next row, and gives the picture's next once it is whole.</summary>
    public Memory<ushort>? Push(Memory<ushort> row)
    {
        long place = _row++ - _crop.Top;
        var kept = row.Slice(_crop.Left * _channels, Width * _binning * _channels);
        if (place < 0 || (_binning == 1 && !_mirrors))
        {
            return place < 0 ? default(Memory<ushort>?) : kept;
        }

        Add(kept.Span);
        if ((place + 1) % _binning != 0)
        {
            return null;
        }

        for (int i = 0, area = _binning * _binning; i < _sums.Length; i++)
        {
            (_binned[i], _sums[i]) = ((ushort)((_sums[i] + (area / 2)) / area), 0);
        }

        return _binned;
    }

    private void Add(ReadOnlySpan<ushort> samples)
    {
        for (int pixel = 0, from = 0; pixel < Width; pixel++)
        {
            int to = (_mirrors ? Width - 1 - pixel : pixel) * _channels;
            for (int n = 0; n < _binning; n++)
            {
                for (int channel = 0; channel < _channels; channel++)
                {
                    _sums[to + channel] += samples[from++];
                }
            }
        }
    }
}
