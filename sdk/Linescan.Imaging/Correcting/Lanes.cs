using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Linescan.Imaging;

/// <summary>
/// One vector of 16-bit samples, held as two vectors of floats in whichever order the processor widens them fastest.
/// AVX2, NEON and the portable code give the same bits, which is why no multiplication is fused with an addition.
/// </summary>
internal readonly struct Lanes(Vector<float> low, Vector<float> high)
{
    // Adding 2^23 rounds a float to a whole number and leaves that number in its low bits.
    private const float RoundingBias = 1 << 23;
    private const int RoundingBiasBits = 0x4B00_0000;

    private readonly Vector<float> _low = low;
    private readonly Vector<float> _high = high;

    private static bool IsAvx2 => Avx2.IsSupported && Vector<byte>.Count == Vector256<byte>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes operator +(Lanes a, Lanes b) => new(a._low + b._low, a._high + b._high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes operator -(Lanes a, Lanes b) => new(a._low - b._low, a._high - b._high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes operator *(Lanes a, Lanes b) => new(a._low * b._low, a._high * b._high);

    /// <summary>
    /// The sample that belongs at a place in a table for <see cref="Load"/>. AVX2 widens each half of a vector on its
    /// own.
    /// </summary>
    public static int SampleAt(int place) => IsAvx2 ? (place & ~12) | ((place & 4) << 1) | ((place & 8) >> 1) : place;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe Lanes Load(float* table) => new(Vector.Load(table), Vector.Load(table + Vector<float>.Count));

    /// <summary>For <see cref="Reorder"/>: the place in its 128 bits that each byte comes from.</summary>
    public static Vector<byte> ByteOrder(bool swaps) =>
        new([.. Enumerable.Range(0, Vector<byte>.Count).Select(place => (byte)((place & 15) ^ (swaps ? 1 : 0)))]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<ushort> Reorder(Vector<ushort> samples, Vector<byte> order) =>
        IsAvx2 ? Avx2.Shuffle(samples.AsVector256().AsByte(), order.AsVector256()).AsUInt16().AsVector()
        : AdvSimd.Arm64.IsSupported
            ? AdvSimd.Arm64.VectorTableLookup(samples.AsVector128().AsByte(), order.AsVector128()).AsUInt16().AsVector()
        : order[0] == 0 ? samples
        : (samples << 8) | (samples >>> 8);

    /// <summary>Widens samples and takes a level off each, which is exact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Widen(Vector<ushort> samples, Vector<ushort> levels = default)
    {
        if (IsAvx2)
        {
            // The difference's low half, and all ones as its high half where it is negative.
            var (low, high) = ((samples - levels).AsVector256(), Vector.LessThan(samples, levels).AsVector256());
            return Of(
                Avx2.UnpackLow(low, high).AsUInt32().AsVector(),
                Avx2.UnpackHigh(low, high).AsUInt32().AsVector()
            );
        }

        return AdvSimd.IsSupported
            ? Of(
                AdvSimd
                    .SubtractWideningLower(samples.AsVector128().GetLower(), levels.AsVector128().GetLower())
                    .AsVector(),
                AdvSimd.SubtractWideningUpper(samples.AsVector128(), levels.AsVector128()).AsVector()
            )
            : Of(
                Vector.WidenLower(samples) - Vector.WidenLower(levels),
                Vector.WidenUpper(samples) - Vector.WidenUpper(levels)
            );
    }

    /// <summary>Rounds to the nearest sample from 0 to 65535.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<ushort> Narrow()
    {
        if (IsAvx2)
        {
            // Past 2^31 the conversion would turn white into black.
            var most = Vector256.Create((float)ushort.MaxValue);
            return Avx2.PackUnsignedSaturate(
                    Avx.ConvertToVector256Int32(Avx.Min(_low.AsVector256(), most)),
                    Avx.ConvertToVector256Int32(Avx.Min(_high.AsVector256(), most))
                )
                .AsVector();
        }

        if (AdvSimd.IsSupported)
        {
            var lower = AdvSimd.ExtractNarrowingSaturateUnsignedLower(
                AdvSimd.ConvertToInt32RoundToEven(_low.AsVector128())
            );
            return AdvSimd
                .ExtractNarrowingSaturateUnsignedUpper(lower, AdvSimd.ConvertToInt32RoundToEven(_high.AsVector128()))
                .AsVector();
        }

        return Vector.Narrow(RoundAndClamp(_low), RoundAndClamp(_high));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Of(Vector<uint> low, Vector<uint> high) =>
        new(Vector.ConvertToSingle(Vector.AsVectorInt32(low)), Vector.ConvertToSingle(Vector.AsVectorInt32(high)));

    // Clamped as integers: on x86-64 the portable float minimum, maximum and conversion each take several instructions.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> RoundAndClamp(Vector<float> values)
    {
        var bits = Vector.AsVectorInt32(values + new Vector<float>(RoundingBias));
        return Vector.AsVectorUInt32(
            Vector.Min(
                Vector.Max(bits, new Vector<int>(RoundingBiasBits)),
                new Vector<int>(RoundingBiasBits + ushort.MaxValue)
            )
        );
    }
}
