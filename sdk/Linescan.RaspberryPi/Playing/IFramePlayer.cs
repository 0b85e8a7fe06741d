namespace Linescan.RaspberryPi.Playing;

/// <summary>Plays a program frame by frame, on one thread.</summary>
internal interface IFramePlayer
{
    /// <summary>Waits until the next frame is due, and plays it.</summary>
    /// <exception cref="LinescanException">The device failed for good.</exception>
    PlayedFrame Play(Span<byte> samples, CancellationToken stop);

    /// <summary>Brings the outputs to their idle levels, as far as the device still allows.</summary>
    void Park();
}

/// <summary>How a frame went.</summary>
/// <param name="Stalled">A maximum time may have been passed.</param>
/// <param name="ExposureErrorNs">How much longer than planned the exposure was.</param>
/// <param name="Failure">Why the frame is lost, if it is. The next may still succeed.</param>
/// <param name="PossibleDelayNs">By how much more the exposure may be off.</param>
internal readonly record struct PlayedFrame(
    bool Stalled = false,
    long ExposureErrorNs = 0,
    LinescanException? Failure = null,
    long PossibleDelayNs = 0
);
