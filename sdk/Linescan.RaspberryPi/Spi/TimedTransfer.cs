namespace Linescan.RaspberryPi.Spi;

/// <summary>
/// One transfer of a line, and what the length of each call tells of when its bits went out. Times are in nanoseconds.
/// </summary>
internal sealed class TimedTransfer(byte[] leadIn, byte[] pattern, int speedHz)
{
    // What a call may take beyond its bits: copying, setting up DMA and waking the thread.
    private const long CallOverhead = 500_000;
    private const double Shortest = 0.98,
        Longest = 1.01;

    private readonly double _nanosecondsPerByte = 8e9 / speedHz;
    private long _quickest = long.MaxValue;

    public byte[] Bytes { get; } = [.. leadIn, .. pattern];

    public int LeadInBytes => leadIn.Length;

    public long LeadInTime => (long)(leadIn.Length * _nanosecondsPerByte);

    /// <summary>Whether the last call shows a wrong clock, or a halt that may have passed a maximum time.</summary>
    public bool WasMistimed { get; private set; }

    /// <summary>
    /// How much longer the last call took than the quickest. Any of its bits may have been that late.
    /// </summary>
    public long HoldUp { get; private set; }

    public void NoteCall(long took)
    {
        double planned = Bytes.Length * _nanosecondsPerByte;
        long longest = (long)(Longest * planned) + CallOverhead;
        WasMistimed = took < Shortest * planned || took > longest;

        // A call that broke off says nothing of what a whole one takes.
        _quickest = Math.Min(_quickest, WasMistimed ? longest : took);
        HoldUp = Math.Max(0, took - _quickest);
    }
}
