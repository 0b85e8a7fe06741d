using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using Linescan.Hosting;
using Linescan.Programs;
using Linescan.RaspberryPi.Kernel;

namespace Linescan.RaspberryPi.Playing;

/// <summary>Plays frames into a ring, between their counters, and parks the pins however it ends.</summary>
internal sealed class PlayerThread : IHaltable, IDisposable
{
    private const int MostFailuresInARow = 8;
    private const int FewestSlots = 8;
    private const int MostRingBytes = 32 << 20;
    private const double RingSeconds = 2;

    private readonly IFramePlayer _player;
    private readonly IHostClock _clock;
    private readonly FrameLayout _layout;
    private readonly CancellationTokenSource _stop = new();
    private readonly Thread _thread;

    public PlayerThread(IFramePlayer player, IHostClock clock, FrameLayout layout, TimeSpan framePeriod)
    {
        (_player, _clock, _layout) = (player, clock, layout);
        int slots = (int)
            Math.Max(FewestSlots, Math.Min(RingSeconds / framePeriod.TotalSeconds, MostRingBytes / layout.Bytes));
        Ring = new FrameRing(layout.Bytes, clock.HasVirtualTime ? 1 : slots, clock.HasVirtualTime);
        _thread = new Thread(Run) { IsBackground = true, Name = "Linescan player" };
        ExitGuard.Add(this);
        _thread.Start();
    }

    public FrameRing Ring { get; }

    /// <summary>What ended the thread, unless it was told to end. It is set before the ring closes.</summary>
    public ExceptionDispatchInfo? Failure { get; private set; }

    /// <summary>Tells the thread to end, and does not wait for it.</summary>
    public void Stop()
    {
        lock (_stop)
        {
            if (!_stop.IsCancellationRequested)
            {
                _stop.Cancel();
            }
        }

        Ring.Close();
    }

    public void Halt()
    {
        Stop();
        if (Thread.CurrentThread != _thread)
        {
            _thread.Join();
        }
    }

    public void Dispose()
    {
        Halt();
        ExitGuard.Remove(this);
        _stop.Dispose();
    }

    private void Run()
    {
        try
        {
            try
            {
                PlayFrames(_stop.Token);
            }
            finally
            {
                _player.Park();
            }
        }
        catch (Exception failure)
        {
            Failure = failure is OperationCanceledException ? null : ExceptionDispatchInfo.Capture(failure);
        }

        Ring.Close();
    }

    private void PlayFrames(CancellationToken stop)
    {
        var (header, trailer) = (4 * _layout.HeaderWords, 4 * _layout.TrailerWords);
        var (followsGap, failures, unsettled) = (false, 0, 0);
        Memory<byte> frame = new byte[_layout.Bytes];
        for (uint counter = _layout.FirstCounter; ; counter--)
        {
            Ring.AwaitTurn();
            stop.ThrowIfCancellationRequested();
            var played = _player.Play(frame.Span[header..^trailer], stop);
            if (played.Failure is { } failure)
            {
                // A readout that broke off leaves charge in the sensor, which spoils the next whole line.
                (followsGap, unsettled) = (true, (2 * _layout.Passes) - 1);
                failures = failures + 1 < MostFailuresInARow ? failures + 1 : throw failure;
                _player.Park();
                continue;
            }

            MemoryMarshal.Cast<byte, uint>(frame.Span[..header]).Fill(counter);
            MemoryMarshal.Cast<byte, uint>(frame.Span[^trailer..]).Fill(counter - 1);
            bool fits = Ring.TryPublish(
                new SampleChunk(frame, followsGap, played.Stalled || unsettled > 0)
                {
                    ExposureError = TimeSpan.FromTicks(played.ExposureErrorNs / TimeSpan.NanosecondsPerTick),
                    PossibleDelay = TimeSpan.FromTicks(played.PossibleDelayNs / TimeSpan.NanosecondsPerTick),
                    Timestamp = TimeSpan.FromTicks(_clock.Nanoseconds / TimeSpan.NanosecondsPerTick),
                }
            );
            (followsGap, failures, unsettled) = (!fits, 0, Math.Max(0, unsettled - 1));
        }
    }
}
