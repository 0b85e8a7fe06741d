namespace Linescan.RaspberryPi;

/// <summary>Counts of the ways in which samples were lost or held up, as far as the stream has been read.</summary>
public sealed class Overruns
{
    internal Overruns() { }

    /// <summary>Chunks that were dropped because the application read too slowly.</summary>
    public long DroppedChunks { get; internal set; }

    /// <summary>Chunks during which the clocks may have waited for the link.</summary>
    public long StalledChunks { get; internal set; }

    /// <summary>
    /// The longest pause between chunks that may have made a line late; zero if none did, as with cyclic DMA.
    /// </summary>
    public TimeSpan LongestHarmfulPause { get; internal set; }

    /// <summary>Runs that ended because the kernel's buffer overflowed.</summary>
    public long KernelOverflows { get; internal set; }
}
