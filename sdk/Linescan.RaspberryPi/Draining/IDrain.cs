namespace Linescan.RaspberryPi.Draining;

/// <summary>
/// A thread that reads chunks into a ring for one consumer. If a read fails, it parks the pins and ends.
/// </summary>
internal interface IDrain : IDisposable
{
    const int NothingYet = -1;
    const int Ended = -2;

    /// <summary>The errno that ended the drain, or 0.</summary>
    int Error { get; }

    /// <summary>What a real-time drain asked for in vain.</summary>
    Refusals Refusals { get; }

    /// <summary>Whether the thread has come to its first read.</summary>
    bool HasBegun { get; }

    /// <summary>
    /// Hands back the chunk taken last. Returns the next one's slot, <see cref="NothingYet"/> or <see cref="Ended"/>.
    /// </summary>
    int Take(int timeoutMilliseconds, out ChunkNote note);

    /// <summary>
    /// Gives the note of a chunk that follows the one taken last, unless it is late or finds the ring full.
    /// </summary>
    /// <param name="ahead">1 for the next chunk.</param>
    /// <param name="timeoutMilliseconds">How long to wait for it.</param>
    /// <param name="note">The note.</param>
    bool TryPeek(int ahead, int timeoutMilliseconds, out ChunkNote note);

    /// <summary>Makes the present or the next wait in <see cref="Take"/> return at once.</summary>
    void Wake();

    /// <summary>Waits until the ring is full or the drain has ended.</summary>
    void AwaitFull(int timeoutMilliseconds);

    /// <summary>
    /// Ends the thread. It is interrupted again and again, since one signal could arrive just before a read begins.
    /// </summary>
    void Stop();
}
