using System.Numerics;
using System.Runtime.CompilerServices;

namespace Linescan.Imaging;

/// <summary>One vector of 16-bit samples, held as two vectors of floats.</summary>
internal readonly struct Lanes(Vector<float> low, Vector<float> high)
{
    // Adding 2^23 rounds a float to a whole number and leaves that number in its low bits.
    private const float RoundingBias = 1 << 23;
    private const int RoundingBiasBits = 0x4B00_0000;

    private readonly Vector<float> _low = low;
    private readonly Vector<float> _high = high;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes operator +(Lanes a, Lanes b) => new(a._low + b._low, a._high + b._high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes operator -(Lanes a, Lanes b) => new(a._low - b._low, a._high - b._high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes operator *(Lanes a, Lanes b) => new(a._low * b._low, a._high * b._high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe Lanes Load(float* values) => new(Vector.Load(values), Vector.Load(values + Vector<float>.Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Widen(Vector<ushort> samples) => new(
        Vector.ConvertToSingle(Vector.AsVectorInt32(Vector.WidenLower(samples))),
        Vector.ConvertToSingle(Vector.AsVectorInt32(Vector.WidenUpper(samples))));

    /// <summary>Rounds to the nearest sample from 0 to 65535.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<ushort> Narrow() => Vector.Narrow(RoundAndClamp(_low), RoundAndClamp(_high));

    // Clamped as integers: on x86-64 the portable float minimum, maximum and conversion each take several instructions.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> RoundAndClamp(Vector<float> values)
    {
        var bits = Vector.AsVectorInt32(values + new Vector<float>(RoundingBias));
        return Vector.AsVectorUInt32(
            Vector.Min(Vector.Max(bits, new Vector<int>(RoundingBiasBits)), new Vector<int>(RoundingBiasBits + ushort.MaxValue)));
    }
}
