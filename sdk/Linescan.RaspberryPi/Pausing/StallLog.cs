namespace Linescan.RaspberryPi.Pausing;

/// <summary>
/// What looks at the RXSTALL bit have found, and whether the pauses between chunks explain it. Each pause stalls the sampler
/// among the header words, where no pixel is harmed, so only the time of a stall tells the two kinds apart. Times are in nanoseconds.
/// </summary>
/// <param name="longestReturn">The most time from the end of a chunk until its read has returned.</param>
internal sealed class StallLog(long longestReturn)
{
    // From the start of a read until DMA has emptied the FIFO.
    private const long Settling = 200_000;
    private const int MostLooks = 1 << 16;

    private readonly Queue<Look> _looks = new();
    private bool _lastFoundStall;
    private long _forgottenUntil = long.MinValue;

    /// <summary>Records whether the sampler stalled between two times. Another thread may judge meanwhile.</summary>
    public void Add(long from, long to, bool foundStall)
    {
        lock (_looks)
        {
            // Of several clean looks in a row, only the first tells anything.
            if (foundStall || _lastFoundStall)
            {
                _looks.Enqueue(new Look(from, to, foundStall));
            }

            _lastFoundStall = foundStall;
            if (_looks.Count > MostLooks)
            {
                _forgottenUntil = _looks.Dequeue().To;
            }
        }
    }

    /// <summary>Whether a chunk had any stall but the one that closes it. Chunks must be judged in their order.</summary>
    /// <param name="resumed">When the pause before the chunk was over.</param>
    /// <param name="ended">When the chunk had arrived.</param>
    /// <param name="stalledAtEnd">What the drain's own look found at that time.</param>
    public bool HasStallWithin(long resumed, long ended, bool stalledAtEnd)
    {
        lock (_looks)
        {
            int stalls = 0;
            bool isStalling = false, isTooEarly = false;
            while (_looks.TryPeek(out var look) && look.To <= ended)
            {
                _looks.Dequeue();
                bool counts = look.FoundStall && look.From > resumed + Settling;
                stalls += counts && !isStalling ? 1 : 0;
                isTooEarly |= counts && look.To < ended - longestReturn;
                isStalling = counts;
            }

            stalls += stalledAtEnd && !isStalling ? 1 : 0;
            return stalls > 1 || isTooEarly || resumed < _forgottenUntil;
        }
    }

    private readonly record struct Look(long From, long To, bool FoundStall);
}
