using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Linescan.Simulation.Pio;

namespace Linescan.Simulation.Kernel;

/// <summary>The DMA channel that empties one RX FIFO into the driver's buffers, in bursts.</summary>
internal sealed class RxChannel(
    StateMachine machine,
    VirtualTime time,
    int bufferBytes,
    int bufferCount,
    int burst,
    bool isCyclic
) : IRxReader
{
    private readonly uint[] _buffers = new uint[bufferBytes / 4 * bufferCount];
    private readonly int[] _wanted = new int[bufferCount];
    private long _queued,
        _filled,
        _collected;
    private int _buffer,
        _position;
    private int _pauses;
    private bool _movedData;

    // While the link sleeps: how long it will take to wake.
    private long? _wakeCycles;

    public int BufferBytes => bufferBytes;

    public int BufferCount => bufferCount;

    public bool IsCyclic => isCyclic;

    /// <summary>
    /// Whether the FIFO's last user left a request standing, which gets a burst whatever the FIFO holds.
    /// </summary>
    public bool HasStaleRequest { get; set; }

    /// <summary>Buffers that are queued and not yet collected.</summary>
    public long Outstanding => _queued - _collected;

    /// <summary>Buffers that are full and not yet collected.</summary>
    public long Backlog => _filled - _collected;

    public int OldestBytes => _wanted[_collected % bufferCount];

    public int Room => KeepsUp ? Math.Max(0, Length - _position - machine.Rx.Count - 1) : 0;

    private bool KeepsUp =>
        Runs
        && _wakeCycles is null
        && machine.ReaderThreshold >= burst
        && machine.ReaderThreshold <= machine.Rx.Capacity;

    private bool Runs => _pauses == 0 && (isCyclic || _filled < _queued);

    private int Length => ((isCyclic ? bufferBytes : _wanted[_buffer]) + 3) / 4;

    public void Queue(int bytes)
    {
        if (_filled == _queued)
        {
            Pause(DmaDelays.FirstBuffer);
        }

        _wanted[_queued++ % bufferCount] = bytes;
    }

    /// <summary>Carries nothing for a while, so that the FIFO fills.</summary>
    public void Pause(long cycles)
    {
        _pauses++;
        time.After(cycles, () =>
        {
            _pauses--;
            CatchUp();
        });
    }

    /// <summary>Puts the link to sleep if it has carried nothing since the last call.</summary>
    public void SleepIfIdle(long wakeCycles)
    {
        if (!_movedData && _pauses == 0)
        {
            _wakeCycles = wakeCycles;
        }

        _movedData = false;
    }

    public void Collect(Span<byte> destination)
    {
        int start = (int)(_collected++ % bufferCount) * bufferBytes;
        MemoryMarshal.AsBytes(_buffers.AsSpan()).Slice(start, destination.Length).CopyTo(destination);
    }

    /// <summary>Takes what gathered in the FIFO while DMA could not run.</summary>
    public void CatchUp()
    {
        if (machine.Reader == this)
        {
            Drain(machine.Rx);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Drain(Fifo fifo)
    {
        long filledBefore = _filled;
        while ((fifo.Count >= machine.ReaderThreshold || HasStaleRequest) && Runs)
        {
            if (_wakeCycles is { } wake)
            {
                _wakeCycles = null;
                Pause(wake);
                return true;
            }

            (HasStaleRequest, _movedData) = (false, true);

            // A burst does not stop at an empty FIFO, so too low a threshold repeats words.
            int length = Length;
            foreach (
                ref uint word in _buffers.AsSpan(
                    (_buffer * (bufferBytes / 4)) + _position,
                    Math.Min(burst, length - _position)
                )
            )
            {
                word = fifo.Take();
                _position++;
            }

            if (_position == length)
            {
                (_buffer, _position) = ((int)(++_filled % bufferCount), 0);
                if (!isCyclic)
                {
                    Pause(DmaDelays.NextBuffer);
                }
            }
        }

        return _filled != filledBefore;
    }
}
