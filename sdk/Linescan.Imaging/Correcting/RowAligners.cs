using System.Numerics;
using System.Runtime.CompilerServices;

namespace Linescan.Imaging;

/// <summary>
/// The last step of the fused loop. Each way of aligning is a struct, so that the runtime compiles a loop of its own
/// for it.
/// </summary>
internal unsafe interface IRowAligner
{
    /// <summary>Puts together one vector of the row.</summary>
    /// <param name="corrected">That vector of the newest line.</param>
    /// <param name="place">Its place in the zone.</param>
    /// <param name="phase">Its place in the zone's pattern.</param>
    Vector<ushort> Align(Vector<ushort> corrected, nint place, nint phase);
}

/// <summary>For whole delays: each sample comes from one line.</summary>
internal readonly unsafe struct PickingAligner(RowTaps taps, ushort** lines) : IRowAligner
{
    private readonly ushort* _masks = taps.Masks.Pointer;
    private readonly nint _period = taps.Period;
    private readonly nint _count = taps.Ages.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<ushort> Align(Vector<ushort> corrected, nint place, nint phase)
    {
        var picked = Vector<ushort>.Zero;
        for (nint tap = 0; tap < _count; tap++, phase += _period)
        {
            picked |= Vector.Load(lines[tap] + place) & Vector.Load(_masks + phase);
        }

        return picked;
    }
}

/// <summary>The same, unrolled for the usual colour sensor: the newest line and two older ones.</summary>
internal readonly unsafe struct ThreeLineAligner(RowTaps taps, ushort** lines) : IRowAligner
{
    private readonly ushort* _middleMask = taps.Masks.Pointer + taps.Period;
    private readonly ushort* _oldestMask = taps.Masks.Pointer + (2 * taps.Period);
    private readonly ushort* _middle = lines[1];
    private readonly ushort* _oldest = lines[2];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<ushort> Align(Vector<ushort> corrected, nint place, nint phase)
    {
        var newerTwo = Vector.ConditionalSelect(
            Vector.Load(_middleMask + phase),
            Vector.Load(_middle + place),
            corrected
        );
        return Vector.ConditionalSelect(Vector.Load(_oldestMask + phase), Vector.Load(_oldest + place), newerTwo);
    }
}

/// <summary>For fractional delays: each sample is a weighted mean of two lines.</summary>
internal readonly unsafe struct BlendingAligner(RowTaps taps, ushort** lines) : IRowAligner
{
    private readonly float* _weights = taps.Weights.Pointer;
    private readonly nint _period = taps.Period;
    private readonly nint _count = taps.Ages.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<ushort> Align(Vector<ushort> corrected, nint place, nint phase)
    {
        var sum = default(Lanes);
        for (nint tap = 0; tap < _count; tap++, phase += _period)
        {
            sum += Lanes.Widen(Vector.Load(lines[tap] + place)) * Lanes.Load(_weights + phase);
        }

        return sum.Narrow();
    }
}
