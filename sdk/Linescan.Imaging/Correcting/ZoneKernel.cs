using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Linescan.Imaging;

/// <summary>
/// The fused loop over one zone: byte order, black level, dark, gain and row alignment, a vector at a time.
/// </summary>
internal sealed unsafe class ZoneKernel
{
    // With so many tables in flight, an x64 processor does not fetch the line and the row early enough by itself.
    private const int PrefetchedSamples = 1024;

    private static readonly Vector<byte> PlainOrder = Lanes.ByteOrder(swaps: false),
        SwappedOrder = Lanes.ByteOrder(swaps: true);

    private readonly Zone _zone;
    private readonly RowTaps _taps;
    private readonly LineHistory _history;
    private readonly AlignedBuffer<float> _dark;
    private readonly AlignedBuffer<float> _gains;
    private readonly AlignedBuffer<ushort> _blackPattern;
    private readonly AlignedBuffer<float> _gainPattern;
    private readonly AlignedBuffer<nint> _tappedLines;
    private readonly ushort[] _tail = new ushort[Vector<ushort>.Count];
    private bool _gainsBySegment;

    public ZoneKernel(Zone zone, LineFormat format, Calibration calibration, int extraLines)
    {
        _zone = zone;
        _taps = new RowTaps(zone, format, extraLines);
        _history = new LineHistory(_taps.Ages[^1] + 1, zone.PaddedLength);
        _dark = Table(calibration.Dark, format.Polarity());
        _gains = Table(calibration.Gains, format.Polarity());
        _blackPattern = new AlignedBuffer<ushort>(zone.Segments.Length);
        _gainPattern = new AlignedBuffer<float>(zone.Segments.Length);
        _tappedLines = new AlignedBuffer<nint>(_taps.Ages.Length);
    }

    /// <summary>Corrects this zone of a line.</summary>
    /// <param name="codes">The whole line.</param>
    /// <param name="swapBytes">Whether the codes are big-endian.</param>
    /// <param name="blackLevels">One for each segment.</param>
    /// <param name="segmentGains">One for each segment, to use in place of the calibrated gains; or empty.</param>
    /// <param name="row">The whole row, of which this zone is filled in.</param>
    public void Run(
        ReadOnlySpan<ushort> codes,
        bool swapBytes,
        ReadOnlySpan<ushort> blackLevels,
        ReadOnlySpan<float> segmentGains,
        Span<ushort> row
    )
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
        for (var place = 0; values is not null && place < table.Length; place++)
        {
            table.Span[place] =
                Lanes.SampleAt(place) is var i && i < _zone.Length ? values[_zone.Start + i] * polarity : 0;
        }

        return table;
    }

    private void BeginLine(ReadOnlySpan<ushort> blackLevels, ReadOnlySpan<float> segmentGains)
    {
        _gainsBySegment = !segmentGains.IsEmpty;
        for (var place = 0; place < _zone.Segments.Length; place++)
        {
            _blackPattern.Span[place] = blackLevels[_zone.Segments[place]];
            _gainPattern.Span[place] = _gainsBySegment ? segmentGains[_zone.Segments[Lanes.SampleAt(place)]] : 0;
        }

        _history.Advance();
        for (var tap = 0; tap < _tappedLines.Length; tap++)
        {
            _tappedLines.Span[tap] = (nint)_history.Line(_taps.Ages[tap]);
        }
    }

    private void Sweep(ReadOnlySpan<ushort> codes, Span<ushort> row, int first, bool swapBytes)
    {
        var lines = (ushort**)_tappedLines.Pointer;
        fixed (
            ushort* input = codes,
                output = row
        )
        {
            if (_taps.Interpolates)
            {
                Sweep(
                    input - first,
                    output - first,
                    first,
                    first + codes.Length,
                    swapBytes,
                    new BlendingAligner(_taps, lines)
                );
            }
            else if (_taps.Ages is [0, _, _])
            {
                Sweep(
                    input - first,
                    output - first,
                    first,
                    first + codes.Length,
                    swapBytes,
                    new ThreeLineAligner(_taps, lines)
                );
            }
            else
            {
                Sweep(
                    input - first,
                    output - first,
                    first,
                    first + codes.Length,
                    swapBytes,
                    new PickingAligner(_taps, lines)
                );
            }
        }
    }

    // Optimised from the first call: a scan cannot wait for the runtime to notice that this loop is hot.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Sweep<TAligner>(ushort* input, ushort* output, nint first, nint end, bool swapBytes, TAligner given)
        where TAligner : struct, IRowAligner
    {
        // A copy can live in registers, which the argument cannot on arm64.
        var aligner = given;
        var order = swapBytes ? SwappedOrder : PlainOrder;
        var newest = _history.Line(0);
        var black = _blackPattern.Pointer;
        var dark = _dark.Pointer;
        nint period = _blackPattern.Length,
            phase = first % period;
        float* gains = _gainsBySegment ? _gainPattern.Pointer + phase - first : _gains.Pointer;
        nint gainsRewind = _gainsBySegment ? period : 0;
        for (nint i = first; i < end; i += Vector<ushort>.Count)
        {
            if (Sse.IsSupported)
            {
                Sse.Prefetch0(input + i + PrefetchedSamples);
                Sse.Prefetch0(output + i + PrefetchedSamples);
            }

            var code = Lanes.Reorder(Vector.Load(input + i), order);
            var corrected = (
                (Lanes.Widen(code, Vector.Load(black + phase)) - Lanes.Load(dark + i)) * Lanes.Load(gains + i)
            ).Narrow();
            corrected.Store(newest + i);
            aligner.Align(corrected, i, phase).Store(output + i);

            phase += Vector<ushort>.Count;
            if (phase == period)
            {
                phase = 0;
                gains -= gainsRewind;
            }
        }
    }
}
