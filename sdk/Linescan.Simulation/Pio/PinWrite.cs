using System.Numerics;

namespace Linescan.Simulation.Pio;

/// <summary>
/// A change to the block's output latch, which holds levels in its low half and directions in its high half.
/// </summary>
internal readonly record struct PinWrite(ulong Mask, ulong Bits)
{
    /// <summary>Writes the low bits of a value to consecutive pins, which wrap round after pin 31.</summary>
    public static PinWrite Range(int first, int count, uint value, bool directions) =>
        Masked(
            BitOperations.RotateLeft((uint)((1UL << count) - 1), first),
            BitOperations.RotateLeft(value, first),
            directions
        );

    public static PinWrite Masked(uint mask, uint values, bool directions)
    {
        int half = directions ? 32 : 0;
        return new((ulong)mask << half, (ulong)(values & mask) << half);
    }

    public PinWrite Then(PinWrite winner) => new(Mask | winner.Mask, winner.ApplyTo(Bits));

    public ulong ApplyTo(ulong latch) => (latch & ~Mask) | Bits;
}
