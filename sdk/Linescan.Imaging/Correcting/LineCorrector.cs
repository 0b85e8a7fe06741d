using System.Runtime.InteropServices;

namespace Linescan.Imaging;

/// <summary>
/// Turns the raw lines of one scan, pushed in order, into aligned rows of linear light from 0 to 65535.
/// It allocates nothing per line, and serves one thread at a time.
/// </summary>
public sealed class LineCorrector
{
    private readonly LineFormat _format;
    private readonly bool _hasWhite;
    private readonly ZoneKernel[] _kernels;
    private readonly float[] _segmentGains;
    private readonly CurveMatcher? _curves;
    private readonly BadPixelFiller _filler;
    private long _linesPushed;

    /// <summary>Prepares for one scan.</summary>
    /// <exception cref="LinescanException">The calibration was made for another format.</exception>
    public LineCorrector(LineFormat format, Calibration calibration)
    {
        ArgumentNullException.ThrowIfNull(format);
        ArgumentNullException.ThrowIfNull(calibration);
        var zones = Zone.Split(format);
        calibration.RequireFits(format);
        RowLength = format.SampleCount();
        ExtraLines = format.ExtraLines();
        _format = format;
        _hasWhite = calibration.Gains is not null;
        _segmentGains = new float[format.Segments.Count];
        (_curves, _filler) = (
            calibration.Bows is { } bows ? new CurveMatcher(format, bows) : null,
            new BadPixelFiller(format, calibration.BadSamples)
        );
        _kernels = [.. zones.Select(zone => new ZoneKernel(zone, format, calibration, ExtraLines))];
    }

    /// <summary>The samples in a line and in a row, with the channels interleaved.</summary>
    public int RowLength { get; }

    /// <summary>
    /// The lines that go in before the first row comes out: N rows take N + <see cref="ExtraLines"/> lines.
    /// </summary>
    public int ExtraLines { get; }

    /// <summary>Takes the next line. A lost one counts as black.</summary>
    /// <returns>Whether <paramref name="row"/> now holds the next row. Until then its contents mean nothing.</returns>
    public bool Push(IRawLine line, Span<ushort> row)
    {
        ArgumentNullException.ThrowIfNull(line);
        return Push(line.Codes, line.BlackLevels, row, swapBytes: false, isLost: line.Status == LineStatus.Lost);
    }

    /// <summary>Takes the next line as interleaved codes, with a black level for each segment.</summary>
    /// <inheritdoc cref="Push(IRawLine, Span{ushort})" path="/returns"/>
    public bool Push(ReadOnlySpan<ushort> codes, ReadOnlySpan<ushort> blackLevels, Span<ushort> row) =>
        Push(codes, blackLevels, row, swapBytes: false, isLost: false);

    /// <summary>Takes the next line as two bytes for each code, the high one first.</summary>
    /// <inheritdoc cref="Push(IRawLine, Span{ushort})" path="/returns"/>
    public bool PushBigEndian(ReadOnlySpan<byte> codes, ReadOnlySpan<ushort> blackLevels, Span<ushort> row)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(codes.Length, RowLength * sizeof(ushort));
        return Push(
            MemoryMarshal.Cast<byte, ushort>(codes),
            blackLevels,
            row,
            swapBytes: BitConverter.IsLittleEndian,
            isLost: false
        );
    }

    private bool Push(
        ReadOnlySpan<ushort> codes,
        ReadOnlySpan<ushort> blackLevels,
        Span<ushort> row,
        bool swapBytes,
        bool isLost
    )
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(codes.Length, RowLength);
        ArgumentOutOfRangeException.ThrowIfNotEqual(blackLevels.Length, _segmentGains.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(row.Length, RowLength);
        var segmentGains = SegmentGains(blackLevels, isLost);
        foreach (var kernel in _kernels)
        {
            kernel.Run(codes, swapBytes, blackLevels, segmentGains, row);
        }

        _curves?.Apply(row);
        _filler.Apply(row);
        return ++_linesPushed > ExtraLines;
    }

    /// <summary>The gains of a line that does not use the calibrated ones; otherwise empty.</summary>
    private ReadOnlySpan<float> SegmentGains(ReadOnlySpan<ushort> blackLevels, bool isLost)
    {
        if (_hasWhite && !isLost)
        {
            return [];
        }

        for (var i = 0; i < _segmentGains.Length; i++)
        {
            var swing = _format.BrightestCode() - blackLevels[i];
            _segmentGains[i] = isLost || swing == 0 ? 0 : (float)ushort.MaxValue / swing;
        }

        return _segmentGains;
    }
}
