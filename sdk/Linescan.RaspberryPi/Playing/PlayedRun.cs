using Linescan.Hosting;
using Linescan.RaspberryPi.Kernel;

namespace Linescan.RaspberryPi.Playing;

/// <summary>
/// The reader's side of a run that software plays. The thread does not refer to it, so a forgotten run is finalized.
/// </summary>
internal sealed class PlayedRun(PlayerThread thread) : IHostRun
{
    private const int ExitGraceMilliseconds = 2000;

    private LinescanException? _ending;

    ~PlayedRun() => thread.Dispose();

    public bool IsDisposed { get; private set; }

    public static void CheckEnded(PlayedRun? run)
    {
        if (run is { IsDisposed: false })
        {
            throw new InvalidOperationException("A run is still going: dispose it before starting the next.");
        }
    }

    public SampleChunk Read(CancellationToken cancellation)
    {
        ObjectDisposedException.ThrowIf(IsDisposed, this);
        using var wake = cancellation.UnsafeRegister(static state => ((PlayerThread)state!).Stop(), thread);
        var chunk = _ending is null ? thread.Ring.Take() : null;
        if (cancellation.IsCancellationRequested)
        {
            thread.Halt();
            _ending ??= PioErrors.Cancelled();
            cancellation.ThrowIfCancellationRequested();
        }

        if (chunk is { } taken)
        {
            return taken;
        }

        thread.Halt();
        thread.Failure?.Throw();
        if (_ending is null)
        {
            // The exit guard halted the run. Throwing now would race the signal for the process's exit status.
            cancellation.WaitHandle.WaitOne(ExitGraceMilliseconds);
            cancellation.ThrowIfCancellationRequested();
        }

        throw _ending ??= PioErrors.ProcessEnding();
    }

    public void Dispose()
    {
        IsDisposed = true;
        thread.Dispose();
        GC.SuppressFinalize(this);
    }
}
