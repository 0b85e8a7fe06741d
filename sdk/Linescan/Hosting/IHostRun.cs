namespace Linescan.Hosting;

/// <summary>The bytes of a running program. Disposing it stops the clocks and parks the pins.</summary>
public interface IHostRun : IDisposable
{
    /// <summary>
    /// Hands back the previous chunk and waits for the next. No thread may be in here while the run is disposed.
    /// </summary>
    /// <exception cref="OperationCanceledException">
    /// The token was cancelled, which is noticed at once and ends the run.
    /// </exception>
    /// <exception cref="LinescanException">The device failed or fell silent.</exception>
    SampleChunk Read(CancellationToken cancellation);
}

/// <summary>A view of the host's own buffer, valid until the next read.</summary>
/// <param name="Bytes">The sampling machine's words, in order, little-endian.</param>
/// <param name="FollowsGap">Bytes before this chunk were dropped because the reader fell behind.</param>
/// <param name="Stalled">
/// The clocks may have had to wait for the link during this chunk, which lengthens an exposure.
/// </param>
public readonly record struct SampleChunk(ReadOnlyMemory<byte> Bytes, bool FollowsGap, bool Stalled)
{
    /// <summary>
    /// From a host that times exposures by software, whose chunks are single frames: how much longer than planned this
    /// frame's was.
    /// </summary>
    public TimeSpan ExposureError { get; init; }

    /// <summary>
    /// The most by which the clocks may have been held up before this chunk's first frame, besides <see
    /// cref="ExposureError"/>.
    /// It is a bound, not a measurement: the host cannot tell a late clock from a late thread of its own.
    /// </summary>
    public TimeSpan PossibleDelay { get; init; }

    /// <summary>How far such delays have put the frames behind a motor that started with them.</summary>
    public TimeSpan Drift { get; init; }

    /// <summary>
    /// When the chunk's last byte arrived, on the host's steady clock; zero if the host does not say.
    /// </summary>
    public TimeSpan Timestamp { get; init; }
}
