using Linescan.Hosting;
using Linescan.RaspberryPi.Draining;
using Linescan.RaspberryPi.Kernel;

namespace Linescan.RaspberryPi.Pio;

/// <summary>
/// The reader's side of a run. Neither the drain nor the exit guard refers to it, so a forgotten run is finalized.
/// </summary>
internal sealed class PioRun(IPioKernel kernel, string device, RunningProgram program, Overruns overruns) : IHostRun
{
    private const int PollMilliseconds = 100;
    private const int SettleMilliseconds = 10_000;
    private const int ExitGraceMilliseconds = 2000;

    private LinescanException? _failure;

    ~PioRun() => program.Dispose();

    public bool IsDisposed { get; private set; }

    /// <summary>When the last chunk arrived, on <see cref="IPioKernel.RawNanoseconds"/>.</summary>
    public long Arrival { get; private set; }

    public SampleChunk Read(CancellationToken cancellation)
    {
        var drain = program.Drain;
        using var wake = cancellation.UnsafeRegister(static drain => ((IDrain)drain!).Wake(), drain);
        long since = kernel.Nanoseconds;
        while (true)
        {
            HaltIfCancelled(cancellation);
            if (_failure is not null)
            {
                throw _failure;
            }

            // The clock is read first, so that a reader who was merely held up still finds the chunk.
            bool overdue = kernel.Nanoseconds - since > program.Chunks.LongestSilence.TotalNanoseconds;
            int slot = drain.Take(PollMilliseconds, out var note);
            if (slot >= 0)
            {
                return Describe(slot, note);
            }

            if (slot == IDrain.Ended || overdue)
            {
                program.Halt();
                kernel.RethrowCause();
                _failure = program.StartFailure ?? Explain(drain.Error, overdue, cancellation);
            }
        }
    }

    public void Dispose()
    {
        if (IsDisposed)
        {
            return;
        }

        IsDisposed = true;
        if (kernel.HasVirtualTime && program.SlotCount > 1)
        {
            // With a full ring, virtual time depends on the chunks that were read and not on how the threads were
            // scheduled.
            program.Drain.AwaitFull(SettleMilliseconds);
        }

        program.Dispose();
        GC.SuppressFinalize(this);
    }

    private static TimeSpan TimeOf(long nanoseconds) => TimeSpan.FromTicks(nanoseconds / TimeSpan.NanosecondsPerTick);

    private SampleChunk Describe(int slot, in ChunkNote note)
    {
        var chunk = new SampleChunk(program.Slot(slot), note.Dropped != 0, note.Stalled != 0)
        {
            Timestamp = TimeOf(note.Nanoseconds),
        };
        chunk = program.Pauses?.Judge(chunk, note, program.Drain) ?? chunk;
        Arrival = note.Arrived;
        overruns.DroppedChunks += note.Dropped;
        overruns.StalledChunks += chunk.Stalled ? 1 : 0;
        if (chunk.PossibleDelay > program.ToleratedDelay && chunk.PossibleDelay > overruns.LongestHarmfulPause)
        {
            overruns.LongestHarmfulPause = chunk.PossibleDelay;
        }

        return chunk;
    }

    private void HaltIfCancelled(CancellationToken cancellation)
    {
        if (cancellation.IsCancellationRequested)
        {
            program.Halt();
            _failure ??= PioErrors.Cancelled();
            cancellation.ThrowIfCancellationRequested();
        }
    }

    private LinescanException Explain(int errno, bool overdue, CancellationToken cancellation)
    {
        if (errno == Errno.Overflow)
        {
            // Time does not tell how many triggers were missed, so a triggered run cannot be taken up again.
            overruns.KernelOverflows++;
            var failure = PioErrors.ReadFailed(device, errno);
            return program.Chunks.IsTriggered
                ? failure
                : new RunOverflowException(failure.Message, TimeOf(kernel.Nanoseconds - program.StartNanoseconds));
        }

        if (errno != 0)
        {
            return PioErrors.ReadFailed(device, errno);
        }

        if (overdue)
        {
            return PioErrors.Silent(device, program.Chunks.LongestSilence);
        }

        // The exit guard halted the run. Throwing now would race the signal for the process's exit status.
        cancellation.WaitHandle.WaitOne(ExitGraceMilliseconds);
        return PioErrors.ProcessEnding();
    }
}
