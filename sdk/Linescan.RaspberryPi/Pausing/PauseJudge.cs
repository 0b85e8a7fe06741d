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
    private readonly int _queuedChunks;
    private readonly long _period,
        _slack;

    // A chunk that is less than this later than usual is not worth a closer look.
    private readonly long _trifle;

    private long _chunk = -1;
    private long _lastEnd;
    private long? _lastTroubled;
    private bool _firstStalled;

    /// <param name="request">The run.</param>
    /// <param name="chunks">Its chunks.</param>
    /// <param name="queuedChunks">How many of them DMA moves without the drain's help.</param>
    /// <param name="start">The time now, before the drain's first read.</param>
    public PauseJudge(RunRequest request, ChunkPlan chunks, int queuedChunks, long start)
    {
        (_chunks, _queuedChunks, _lastEnd) = (chunks, queuedChunks, start);
        _period = (long)chunks.Period.TotalNanoseconds;
        _slack = (long)(1e9 * (ChunkPlan.LinesOf(request)?.LinkSlackSeconds ?? 0));
        double tolerated = (request.ToleratedDelay ?? TimeSpan.MaxValue).TotalNanoseconds;
        _trifle = (long)Math.Min(StallWatch.Period.TotalNanoseconds, tolerated / 2);
        _arrivals = new ArrivalLog(_period);
        Stalls = new StallLog(start, LongestWakingNanoseconds + (CopyNanosecondsPerByte * chunks.Bytes));
    }

    public StallLog Stalls { get; }

    private bool IsCalm => !(_chunk - _lastTroubled <= ArrivalLog.Memory);

    /// <summary>Judges the chunk that was just taken from a drain.</summary>
    public SampleChunk Judge(SampleChunk chunk, in ChunkNote note, IDrain drain)
    {
        _chunk += 1 + note.Dropped;
        long ended = _chunks.IsTriggered ? note.Arrived : LatestEnd(note, drain);
        long resumed = _queuedChunks > 0 && note.Dropped == 0 ? _lastEnd : note.Asked;
        var findings = Stalls.Judge(resumed, ended, stalledAtEnd: note.Stalled != 0 && ended == note.Arrived);
        _lastEnd = ended;
        _lastTroubled = findings.HasStrayStall || note.Dropped != 0 ? _chunk : _lastTroubled;
        _firstStalled |= findings.HasStrayStall && _chunk == 0;
        chunk = chunk with { Stalled = findings.HasStrayStall };
        if (_chunks.IsTriggered)
        {
            return chunk;
        }

        long delay = MostDelay(_arrivals.Add(_chunk, ended), findings.LongestPause);
        return chunk with { PossibleDelay = TimeOf(delay), Drift = TimeOf(_arrivals.Drift) };
    }

    private static TimeSpan TimeOf(long nanoseconds) => TimeSpan.FromTicks(nanoseconds / TimeSpan.NanosecondsPerTick);

    /// <summary>
    /// The tighter of two bounds: that of the arrivals, and what the pause can have lasted beyond the line's slack.
    /// </summary>
    private long MostDelay(long byArrivals, long? longestPause)
    {
        // The first chunk has no period to be measured against, so what its stall cost the next ones is unknown.
        if (_firstStalled && _chunk <= ArrivalLog.Memory)
        {
            return Math.Max(byArrivals, _period);
        }

        // After a stray stall it is not known which stall was whose pause.
        return IsCalm && longestPause is { } pause ? Math.Clamp(pause - _slack, 0, byArrivals) : byArrivals;
    }

    /// <summary>
    /// When a chunk would have arrived had the drain not been late.
    /// A delay of the clocks lasts, so a later chunk that is on time
    /// clears this one. Only a chunk that looks later than usual waits for those.
    /// </summary>
    private long LatestEnd(in ChunkNote note, IDrain drain)
    {
        long ended = note.Arrived,
            chunksLater = 0;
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
