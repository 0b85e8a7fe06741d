namespace Linescan.Simulation.Kernel;

/// <summary>
/// Things to go wrong in an emulated device. Set them before a run starts. Calls and chunks count from 1, over the
/// device's life.
/// </summary>
internal sealed class DeviceFaults
{
    /// <summary>The errno with which opening fails, or 0.</summary>
    public int OpenError { get; set; }

    /// <summary>The errno for the nth call of one kind.</summary>
    public Dictionary<(PioCall Call, long Nth), int> Errors { get; } = [];

    /// <summary>The errno for the nth call of any kind.</summary>
    public Dictionary<long, int> ErrorsByPosition { get; } = [];

    /// <summary>
    /// How long the reader stays away after the nth chunk. Once the driver's buffers are full, one-shot DMA stalls and
    /// cyclic DMA overflows.
    /// </summary>
    public Dictionary<long, TimeSpan> ReaderAbsences { get; } = [];

    /// <summary>Gives, for each chunk, how much later than usual its read returns.</summary>
    public Func<TimeSpan>? WakeJitter { get; set; }

    /// <summary>How long the link carries nothing, from the read that follows the nth chunk.</summary>
    public Dictionary<long, TimeSpan> LinkOutages { get; } = [];

    /// <summary>As <see cref="LinkOutages"/>, but beginning some time into that read.</summary>
    public Dictionary<long, (TimeSpan After, TimeSpan Length)> LaterLinkOutages { get; } = [];

    /// <summary>The number of chunks after which every call fails with ENODEV.</summary>
    public long VanishesAfterChunks { get; set; } = long.MaxValue;
}
