using Linescan.Hosting;
using Linescan.Programs;

namespace Linescan.RaspberryPi.Draining;

/// <summary>How a run's stream is cut into chunks of whole frames.</summary>
/// <param name="Bytes">The size of a chunk.</param>
/// <param name="Period">The mean time from one chunk to the next.</param>
/// <param name="IsTriggered">Whether each frame waits for a trigger, which may never come.</param>
internal sealed record ChunkPlan(int Bytes, TimeSpan Period, bool IsTriggered)
{
    // The kernel takes four chunks from a small pool of contiguous memory.
    private const int LargestChunk = 2 << 20;
    private const int LargestRing = 32 << 20;
    private const int FewestSlots = 4;
    private const int SimulatedSlots = 3;
    private const int LinesForEachPause = 4;

    private static readonly TimeSpan LongestChunk = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan LongestPausingChunk = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan RingTime = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LongestSimulatedAhead = TimeSpan.FromMilliseconds(100);

    /// <summary>
    /// How long a wait for one chunk may last. It is generous, because frames need not be evenly spaced.
    /// </summary>
    public TimeSpan LongestSilence => IsTriggered ? TimeSpan.MaxValue : TimeSpan.FromSeconds(2) + (8 * Period);

    public static ChunkPlan For(RunRequest request, int largestBytes = LargestChunk)
    {
        int frames = request.IsTriggered
            ? 1
            : (int)
                Math.Max(
                    1,
                    Math.Min(LongestChunk.Ticks / request.FramePeriod.Ticks, largestBytes / request.FrameBytes)
                );
        return new ChunkPlan(frames * request.FrameBytes, frames * request.FramePeriod, request.IsTriggered);
    }

    /// <summary>
    /// The program whose lines a run delivers; null if its frames are something else, such as a motor's reports.
    /// </summary>
    public static LineProgram? LinesOf(RunRequest request) =>
        request.Program?.Frame.Bytes == request.FrameBytes ? request.Program : null;

    /// <summary>
    /// For DMA that pauses between chunks. A chunk is whole lines, so that each takes the same time,
    /// and several of them, so that the pause cannot make every line late.
    /// </summary>
    public static ChunkPlan ForPausingDma(RunRequest request, int largestBytes = LargestChunk)
    {
        if (request.IsTriggered || LinesOf(request) is not { } program)
        {
            return For(request, largestBytes);
        }

        int lineBytes = program.Frame.Passes * request.FrameBytes;
        long lineTicks = program.Frame.Passes * request.FramePeriod.Ticks;
        long fewestLines = Math.Clamp(LongestPausingChunk.Ticks / lineTicks, 1, LinesForEachPause);
        int lines = (int)Math.Min(Math.Max(fewestLines, LongestChunk.Ticks / lineTicks), largestBytes / lineBytes);
        var period = TimeSpan.FromTicks((long)Math.Round(lines * program.LinePeriodSeconds * TimeSpan.TicksPerSecond));
        return lines == 0 ? For(request, largestBytes) : new ChunkPlan(lines * lineBytes, period, IsTriggered: false);
    }

    /// <summary>
    /// The chunks that the ring holds, not counting its spare. A simulation runs only a little ahead of its reader,
    /// and not at all if chunks are slow or triggered, because it has to finish that lead before it can stop at a
    /// repeatable time.
    /// </summary>
    public int SlotCount(bool virtualTime) =>
        virtualTime
            ? !IsTriggered && Period <= LongestSimulatedAhead
                ? SimulatedSlots
                : 1
            : Math.Max(
                2,
                Math.Min(Math.Max(FewestSlots, (int)Math.Ceiling(RingTime / Period)), (LargestRing / Bytes) - 1)
            );
}
