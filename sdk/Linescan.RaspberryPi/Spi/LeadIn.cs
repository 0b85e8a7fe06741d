using Linescan.Programs;

namespace Linescan.RaspberryPi.Spi;

/// <summary>
/// Bytes that change no output, sent ahead of a transfer.
/// The driver starts its receiving DMA after its sending one, and if its thread is held up in between,
/// the bus halts once the receive FIFO is full. With these, that is before the first edge.
/// </summary>
internal static class LeadIn
{
    // The FIFO's 64 bytes, and two words for what is on its way into it.
    private const int Bytes = 72;
    private const int MostDmaBytes = 65532;

    // The compiler allows 1 ms between transfers. On a slower bus the FIFO itself outlasts most hold-ups.
    private const double LongestSeconds = 250e-6;

    /// <summary>Gives no bytes where there is no room or time for them.</summary>
    /// <param name="program">The program.</param>
    /// <param name="transfers">The bytes of its transfers.</param>
    /// <param name="index">Which of them is to be led in.</param>
    /// <param name="bufferBytes">The size of the driver's buffer.</param>
    public static byte[] For(SpiProgram program, IReadOnlyList<byte[]> transfers, int index, int bufferBytes)
    {
        int total = Bytes + transfers[index].Length;
        bool fits = total <= MostDmaBytes && SpiFile.RoomFor(total) <= bufferBytes;
        bool isBrief = 8.0 * Bytes / program.SpeedHz <= LongestSeconds;

        // A line starts from the parked levels. Later, a byte that came twice running is one that holds the levels.
        byte? steady =
            index == 0 ? program.Parking[0]
            : transfers[index - 1] is [.., var before, var last] && before == last ? last
            : null;
        return fits && isBrief && steady is { } value ? [.. Enumerable.Repeat(value, Bytes)] : [];
    }
}
