namespace Linescan.Compiler.Solving;

/// <summary>The ticks into which a pixel period is cut.</summary>
/// <param name="Ticks">Ticks in a pixel.</param>
/// <param name="Divider">Host cycles in a tick.</param>
/// <param name="Cycle">One host cycle in picoseconds.</param>
internal sealed record PixelGrid(int Ticks, int Divider, long Cycle)
{
    /// <summary>From the sequencer's go to the first pixel's tick 0: the flag's own delay, the wait, and loading the counter.</summary>
    public const int StartTicks = 3;

    /// <summary>The longest that one of the sampler's instructions lasts.</summary>
    public const int LongestInstruction = 16;

    /// <summary>The fewest words between two readouts. They outnumber the FIFO, so any wait for the link falls there.</summary>
    public const int HeaderWords = 24;

    // Faster than this, the words between readouts would outrun the link.
    private const int CyclesPerWord = 16;

    /// <summary>Whether a host plays the ticks from a pattern, which takes no time to start.</summary>
    public bool IsPattern { get; init; }

    public int Lead => IsPattern ? 0 : StartTicks;

    /// <summary>The fewest ticks from the last pixel to the transfer.</summary>
    public int Rest => IsPattern ? Ticks : HeaderWords * WordTicks;

    public long Tick => Divider * Cycle;

    public long Period => Ticks * Tick;

    /// <summary>The ticks for each word between readouts. All of them last a pixel at least, so a follower has finished by then.</summary>
    public int WordTicks => (int)Math.Max(2, Math.Max(Whole.Ceiling(CyclesPerWord, Divider), Whole.Ceiling(Ticks, HeaderWords)));
}
