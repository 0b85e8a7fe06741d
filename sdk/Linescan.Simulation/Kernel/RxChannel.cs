using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Linescan.Simulation.Pio;

namespace Linescan.Simulation.Kernel;

/// <summary>The DMA channel that empties one RX FIFO into the driver's buffers, in bursts.</summary>
internal sealed class RxChannel(StateMachine machine, int bufferBytes, int bufferCount, int burst, bool isCyclic) : IRxReader
{
    private readonly uint[] _buffers = new uint[bufferBytes / 4 * bufferCount];
    private readonly int[] _wanted = new int[bufferCount];
    private long _queued, _filled, _collected;
    private int _buffer, _position;

    public int BufferBytes => bufferBytes;

    public int BufferCount => bufferCount;

    public bool IsCyclic => isCyclic;

    /// <summary>While this is set the link carries nothing, and the FIFO fills.</summary>
    public bool IsBlocked { get; set; }

    /// <summary>Buffers that are queued and not yet collected.</summary>
    public long Outstanding => _queued - _collected;

    /// <summary>Buffers that are full and not yet collected.</summary>
    public long Backlog => _filled - _collected;

    public int OldestBytes => _wanted[_collected % bufferCount];

    public int Room => Runs && machine.ReaderThreshold >= burst && machine.ReaderThreshold <= machine.Rx.Capacity ? Math.Max(0, Length - _position - machine.Rx.Count - 1) : 0;

    private bool Runs => !IsBlocked && (isCyclic || _filled < _queued);

    private int Length => ((isCyclic ? bufferBytes : _wanted[_buffer]) + 3) / 4;

    public void Queue(int bytes)
    {
        _wanted[_queued++ % bufferCount] = bytes;
        CatchUp();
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
        while (fifo.Count >= machine.ReaderThreshold && Runs)
        {
            // A burst does not stop at an empty FIFO, so too low a threshold repeats words.
            int length = Length;
            foreach (ref uint word in _buffers.AsSpan((_buffer * (bufferBytes / 4)) + _position, Math.Min(burst, length - _position)))
            {
                word = fifo.Take();
                _position++;
            }

            if (_position == length)
            {
                (_buffer, _position) = ((int)(++_filled % bufferCount), 0);
            }
        }

        return _filled != filledBefore;
    }
}
