using System.Numerics;
using System.Runtime.CompilerServices;

namespace Linescan.Imaging;

/// <summary>The fused loop over one zone: byte order, black level, dark, gain and row alignment, a vector at a time.</summary>
internal sealed unsafe class ZoneKernel
{
    private readonly Zone _zone;
    private readonly RowTaps _taps;
    private readonly LineHistory _history;
    private readonly AlignedBuffer<float> _dark;
    private readonly AlignedBuffer<float> _gains;
    private readonly AlignedBuffer<float> _blackPattern;
    private readonly AlignedBuffer<float> _gainPattern;
    private readonly AlignedBuffer<nint> _tapOffsets;
    private readonly ushort[] _tail = new ushort[Vector<ushort>.Count];
    private bool _gainsBySegment;

    public ZoneKernel(Zone zone, LineFormat format, Calibration calibration, int extraLines)
    {
        _zone = zone;
        _taps = new RowTaps(zone, format, extraLines);
        _history = new LineHistory(_taps.Ages[^1] + 1, zone.PaddedLength);
        _dark = Table(calibration.Dark, format.Polarity());
        _gains = Table(calibration.Gains, format.Polarity());
        _blackPattern = new AlignedBuffer<float>(zone.Segments.Length);
        _gainPattern = new AlignedBuffer<float>(zone.Segments.Length);
        _tapOffsets = new AlignedBuffer<nint>(_taps.Ages.Length);
    }

    /// <summary>Corrects this zone of a line.</summary>
    /// <param name="codes">The whole line.</param>
    /// <param name="swapBytes">Whether the codes are big-endian.</param>
    /// <param name="blackLevels">One for each segment.</param>
    /// <param name="segmentGains">One for each segment, to use in place of the calibrated gains; or empty.</param>
    /// <param name="row">The whole row, of which this zone is filled in.</param>
    public void Run(ReadOnlySpan<ushort> codes, bool swapBytes, ReadOnlySpan<ushort> blackLevels, ReadOnlySpan<float> segmentGains, Span<ushort> row)
    {
        BeginLine(blackLevels, segmentGains);
        var rest = _zone.Length % Vector<ushort>.Count;
        var whole = _zone.Length - rest;
        Sweep(codes.Slice(_zone.Start, whole), row.Slice(_zone.Start, whole), 0, swapBytes);
        if (rest > 0)
        {
            // The last few samples go through the same loop, by way of a buffer that is a whole vector long.
            codes.Slice(_zone.Start + whole, rest).CopyTo(_tail);
            Sweep(_tail, _tail, whole, swapBytes);
            _tail.AsSpan(0, rest).CopyTo(row[(_zone.Start + whole)..]);
        }

        // The loop holds only pointers into the buffers.
        GC.KeepAlive(this);
    }

    /// <summary>Negating both tables where codes fall with light inverts the signal for free.</summary>
    private AlignedBuffer<float> Table(float[]? values, int polarity)
    {
        var table = new AlignedBuffer<float>(_zone.PaddedLength);
        for (var i = 0; values is not null && i < _zone.Length; i++)
        {
            table.Span[i] = values[_zone.Start + i] * polarity;
        }

        return table;
    }

    private void BeginLine(ReadOnlySpan<ushort> blackLevels, ReadOnlySpan<float> segmentGains)
    {
        _gainsBySegment = !segmentGains.IsEmpty;
        _zone.Spread(blackLevels, _blackPattern.Span);
        if (_gainsBySegment)
        {
            _zone.Spread(segmentGains, _gainPattern.Span);
        }

        _history.Advance();
        for (var tap = 0; tap < _tapOffsets.Length; tap++)
        {
            _tapOffsets.Span[tap] = (nint)(_history.Line(_taps.Ages[tap]) - _history.Line(0));
        }
    }

    private void Sweep(ReadOnlySpan<ushort> codes, Span<ushort> row, int first, bool swapBytes)
    {
        fixed (ushort* input = codes, output = row)
        {
            if (_taps.Interpolates)
            {
                Sweep(input, output, first, codes.Length, swapBytes, new BlendingAligner(_taps, _tapOffsets.Pointer));
            }
            else if (_taps.Ages is [0, _, _])
            {
                Sweep(input, output, first, codes.Length, swapBytes, new ThreeLineAligner(_taps, _tapOffsets.Pointer));
            }
            else
            {
                Sweep(input, output, first, codes.Length, swapBytes, new PickingAligner(_taps, _tapOffsets.Pointer));
            }
        }
    }

    // Optimised from the first call: a scan cannot wait for the runtime to notice that this loop is hot.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Sweep<TAligner>(ushort* input, ushort* output, int first, nint count, bool swapBytes, TAligner aligner)
        where TAligner : struct, IRowAligner
    {
        var newest = _history.Line(0) + first;
        var black = _blackPattern.Pointer;
        var dark = _dark.Pointer + first;
        var gainsBySegment = _gainsBySegment;
        var gains = gainsBySegment ? _gainPattern.Pointer : _gains.Pointer + first;
        nint period = _blackPattern.Length, phase = first % period;
        for (nint i = 0; i < count; i += Vector<ushort>.Count)
        {
            var code = Vector.Load(input + i);
            if (swapBytes)
            {
                code = (code << 8) | (code >>> 8);
            }

            var signal = Lanes.Widen(code) - Lanes.Load(black + phase) - Lanes.Load(dark + i);
            var corrected = (signal * Lanes.Load(gains + (gainsBySegment ? phase : i))).Narrow();
            corrected.Store(newest + i);
            aligner.Align(corrected, newest + i, phase).Store(output + i);

            phase += Vector<ushort>.Count;
            if (phase == period)
            {
                phase = 0;
            }
        }
    }
}
