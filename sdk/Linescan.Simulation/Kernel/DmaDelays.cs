namespace Linescan.Simulation.Kernel;

/// <summary>
/// What one-shot DMA costs, in cycles. The driver's source says where the time goes; how much is assumed,
/// within what users report: more than 6.4 µs between queued buffers, and 100 µs or more between calls.
/// </summary>
internal static class DmaDelays
{
    /// <summary>From the end of one buffer until the interrupt handler has started the next.</summary>
    public const long NextBuffer = 20 * VirtualTime.Microsecond;

    /// <summary>From a call that finds the channel idle until it moves data.</summary>
    public const long FirstBuffer = 10 * VirtualTime.Microsecond;

    private const long WakingTheReader = 60 * VirtualTime.Microsecond;
    private const long BytesCopiedPerMicrosecond = 1000;

    /// <summary>From the end of a buffer until the read returns with a copy of it.</summary>
    public static long Return(int bytes) =>
        WakingTheReader + (bytes * VirtualTime.Microsecond / BytesCopiedPerMicrosecond);
}
