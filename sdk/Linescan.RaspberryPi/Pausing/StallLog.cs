namespace Linescan.RaspberryPi.Pausing;

/// <summary>What the looks at RXSTALL say of one chunk.</summary>
/// <param name="HasStrayStall">Whether it had any stall but the one that closes it.</param>
/// <param name="LongestPause">
/// The longest that the stall before it can have lasted; null if the looks do not tell.
/// </param>
internal readonly record struct StallFindings(bool HasStrayStall, long? LongestPause);

/// <summary>
/// What looks at the RXSTALL bit have found, and whether the pauses between chunks explain it. Each pause stalls
/// the sampler among the header words, where no pixel is harmed, so only the time of a stall tells the two kinds apart.
/// Times are in nanoseconds.
/// </summary>
/// <param name="start">A time before the first look.</param>
/// <param name="longestReturn">The most time from the end of a chunk until its read has returned.</param>
internal sealed class StallLog(long start, long longestReturn)
{
    // From the start of a read until DMA has emptied the FIFO.
    private const long Settling = 200_000;
    private const int MostLooks = 1 << 16;

    private readonly Queue<Look> _looks = new();
    private long _lastLook = start;
    private long _forgottenUntil = long.MinValue;

    // The stall that closed the last chunk began no sooner than this.
    private long? _pauseStart;

    /// <summary>Records a look that was taken between two times. Another thread may judge meanwhile.</summary>
    public void Add(long before, long after, bool foundStall)
    {
        lock (_looks)
        {
            _looks.Enqueue(new Look(_lastLook, before, after, foundStall));
            _lastLook = before;
            if (_looks.Count > MostLooks && _looks.Dequeue() is { FoundStall: true } forgotten)
            {
                _forgottenUntil = forgotten.After;
            }
        }
    }

    /// <summary>Judges a chunk. Chunks must be judged in their order.</summary>
    /// <param name="resumed">When the pause before the chunk was over.</param>
    /// <param name="ended">When the chunk had arrived.</param>
    /// <param name="stalledAtEnd">What the drain's own look found at that time.</param>
    public StallFindings Judge(long resumed, long ended, bool stalledAtEnd)
    {
        int stalls = 0;
        bool isStalling = false,
            isTooEarly = false,
            sawPauseEnd = false;
        long pauseEnd = resumed,
            lastQuiet = resumed;
        long? stallStart = null;
        while (TakeLookUntil(ended) is { } look)
        {
            bool mayBeLastPause = look.Since <= resumed + Settling;
            bool isNewStall = look.FoundStall && !mayBeLastPause;
            if (isNewStall && !isStalling)
            {
                stalls++;
                stallStart = look.Since;
            }

            isStalling = isNewStall;
            isTooEarly |= isNewStall && look.After < ended - longestReturn;
            pauseEnd = look.FoundStall && !sawPauseEnd ? look.After : pauseEnd;
            lastQuiet = look.FoundStall ? lastQuiet : look.Before;
            sawPauseEnd |= !look.FoundStall && look.Before > resumed + Settling;
        }

        stalls += stalledAtEnd && !isStalling ? 1 : 0;
        long? longestPause = sawPauseEnd ? pauseEnd - _pauseStart : null;
        _pauseStart = Math.Min(stallStart ?? lastQuiet, lastQuiet);
        return new StallFindings(
            stalls > 1 || isTooEarly || resumed < Volatile.Read(ref _forgottenUntil),
            longestPause
        );
    }

    private Look? TakeLookUntil(long time)
    {
        lock (_looks)
        {
            return _looks.TryPeek(out var look) && look.After <= time ? _looks.Dequeue() : null;
        }
    }

    /// <summary>
    /// The bit was read at some time from Before to After, and tells of the time from Since until then.
    /// </summary>
    private readonly record struct Look(long Since, long Before, long After, bool FoundStall);
}
