using Linescan.Hosting;
using Linescan.RaspberryPi.Draining;

namespace Linescan.RaspberryPi.Pausing;

/// <summary>Says of each chunk what DMA's pauses may have done to it. It runs on the reader's thread.</summary>
internal sealed class PauseJudge
{
    // A read wakes, and copies its chunk out of uncached memory. Both allowances are generous.
    private const long LongestWakingNanoseconds = 1_000_000;
    private const long CopyNanosecondsPerByte = 10;

    // Later chunks are not waited for if each takes longer than this.
    private static readonly TimeSpan LongestAwaitedChunk = TimeSpan.FromMilliseconds(200);

    private readonly ArrivalLog _arrivals;
    private readonly ChunkPlan _chunks;
    private readonly long _period;
    private readonly int _queuedChunks;
    private readonly long _trifle;
    private long _chunk = -1;
    private long _lastEnd;
    private bool _firstStalled;

    /// <param name="chunks">The run's chunks.</param>
    /// <param name="queuedChunks">How many of them DMA moves without the drain's help.</param>
    /// <param name="tolerated">The delay above which a line is late.</param>
    /// <param name="start">The time now, before the drain's first read.</param>
    public PauseJudge(ChunkPlan chunks, int queuedChunks, TimeSpan? tolerated, long start)
    {
        _lastEnd = start;
        (_chunks, _queuedChunks, _period) = (chunks, queuedChunks, (long)chunks.Period.TotalNanoseconds);
        _trifle = (long)Math.Min(StallWatch.Period.TotalNanoseconds, (tolerated ?? TimeSpan.MaxValue).TotalNanoseconds / 2);
        _arrivals = new ArrivalLog(_period);
        Stalls = new StallLog(LongestWakingNanoseconds + (CopyNanosecondsPerByte * chunks.Bytes));
    }

    public StallLog Stalls { get; }

    /// <summary>Judges the chunk that was just taken from a drain.</summary>
    public SampleChunk Judge(SampleChunk chunk, in ChunkNote note, IDrain drain)
    {
        _chunk += 1 + note.Dropped;
        long ended = _chunks.IsTriggered ? note.Arrived : LatestEnd(note, drain);
        long resumed = _queuedChunks > 0 && note.Dropped == 0 ? _lastEnd : note.Asked;
        bool stalled = Stalls.HasStallWithin(resumed, ended, stalledAtEnd: note.Stalled != 0 && ended == note.Arrived);
        bool followsFirstStall = _firstStalled && _chunk <= ArrivalLog.Memory;
        _firstStalled |= stalled && _chunk == 0;
        _lastEnd = ended;
        if (_chunks.IsTriggered)
        {
            return chunk with { Stalled = stalled };
        }

        // The first chunk has no period to be measured against, so what its stall cost is unknown.
        long delay = Math.Max(_arrivals.Add(_chunk, ended), followsFirstStall ? _period : 0);
        return chunk with { Stalled = stalled, PossibleDelay = TimeOf(delay), Drift = TimeOf(_arrivals.Drift) };
    }

    private static TimeSpan TimeOf(long nanoseconds) => TimeSpan.FromTicks(nanoseconds / TimeSpan.NanosecondsPerTick);

    /// <summary>
    /// When a chunk would have arrived had the drain not been late. A delay of the clocks lasts, so a later chunk that is on time
    /// clears this one. Only a chunk that looks later than usual waits for those.
    /// </summary>
    private long LatestEnd(in ChunkNote note, IDrain drain)
    {
        long ended = note.Arrived, chunksLater = 0;
        int mostAhead = _chunks.Period <= LongestAwaitedChunk ? Math.Max(1, _queuedChunks) : 0;
        for (int ahead = 1; ahead <= mostAhead && LooksLate(ended); ahead++)
        {
            if (!drain.TryPeek(ahead, (int)_chunks.LongestSilence.TotalMilliseconds, out var later))
            {
                break;
            }

            chunksLater += 1 + later.Dropped;
            ended = Math.Min(ended, later.Arrived - (chunksLater * _period));
        }

        return ended;
    }

    private bool LooksLate(long arrival) => _arrivals.Growth(_chunk, arrival) > _arrivals.UsualDelay + _trifle;
}
