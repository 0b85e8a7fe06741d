using Linescan.RaspberryPi.Kernel;

namespace Linescan.RaspberryPi.Pausing;

/// <summary>
/// Starts the machines once the drain is inside its first read, for the driver whose DMA runs only there.
/// Started sooner, the first machine would stall while the others ran on.
/// </summary>
internal sealed class DeferredStart(PioFile file, uint machineMask, Func<bool> isReading)
{
    // Nothing tells when the driver has set its DMA going, so it gets ample time.
    private const long HeadStartNanoseconds = 1_000_000;

    private long? _readingSince;
    private volatile int _result;

    public bool IsDone { get; private set; }

    /// <summary>Why the machines did not start, if the driver refused.</summary>
    public LinescanException? Failure =>
        _result < 0 ? PioErrors.Refused(file.Path, PioRequest.EnableInSync, -_result) : null;

    /// <summary>To be called again and again, until it is done.</summary>
    public void Poll()
    {
        if (!isReading())
        {
            return;
        }

        long now = file.Kernel.RawNanoseconds;
        _readingSince ??= now;
        if (now - _readingSince >= HeadStartNanoseconds)
        {
            _result = file.Try(PioRequest.EnableInSync, machineMask);
            IsDone = true;
        }
    }
}
