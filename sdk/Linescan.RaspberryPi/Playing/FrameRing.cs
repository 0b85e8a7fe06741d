using Linescan.Hosting;

namespace Linescan.RaspberryPi.Playing;

/// <summary>
/// Frames on their way from the player to the reader. In real time a frame that finds no room is dropped.
/// In virtual time a frame is played only when the reader waits for it, so the way threads are scheduled changes
/// nothing.
/// </summary>
internal sealed class FrameRing(int frameBytes, int slots, bool playsOnDemand)
{
    private readonly byte[] _bytes = new byte[slots * frameBytes];
    private readonly SampleChunk[] _chunks = new SampleChunk[slots];
    private readonly object _lock = new();
    private long _written;
    private long _taken;
    private long _released;
    private bool _isWanted;
    private bool _isClosed;

    /// <summary>Returns once the next frame may be played.</summary>
    public void AwaitTurn()
    {
        lock (_lock)
        {
            while (playsOnDemand && !_isWanted && !_isClosed)
            {
                Monitor.Wait(_lock);
            }
        }
    }

    /// <summary>Copies a frame in, if there is room.</summary>
    public bool TryPublish(SampleChunk chunk)
    {
        lock (_lock)
        {
            if (_written - _released == slots)
            {
                return false;
            }

            int slot = (int)(_written++ % slots);
            var frame = _bytes.AsMemory(slot * frameBytes, frameBytes);
            chunk.Bytes.CopyTo(frame);
            (_chunks[slot], _isWanted) = (chunk with { Bytes = frame }, false);
            Monitor.PulseAll(_lock);
            return true;
        }
    }

    /// <summary>
    /// Hands back the last frame and waits for the next. Returns null once the ring is closed and empty.
    /// </summary>
    public SampleChunk? Take()
    {
        lock (_lock)
        {
            (_released, _isWanted) = (_taken, _taken == _written);
            Monitor.PulseAll(_lock);
            while (_taken == _written && !_isClosed)
            {
                Monitor.Wait(_lock);
            }

            return _taken < _written ? _chunks[_taken++ % slots] : null;
        }
    }

    public void Close()
    {
        lock (_lock)
        {
            _isClosed = true;
            Monitor.PulseAll(_lock);
        }
    }
}
