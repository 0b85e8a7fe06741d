using Linescan.RaspberryPi.Kernel;

namespace Linescan.RaspberryPi.Draining;

/// <summary>
/// The twin of native/drain.c for builds without a C compiler. A garbage collection can hold it up between two reads.
/// </summary>
internal sealed unsafe class ManagedDrain : IDrain
{
    private readonly object _lock = new();
    private readonly PioFile _file;
    private readonly DrainSettings _settings;
    private readonly ChunkNote[] _notes;
    private volatile bool _stopping,
        _begun;
    private long _written,
        _released,
        _peeked;
    private bool _lent,
        _woken,
        _ended;
    private nuint? _thread;

    public ManagedDrain(PioFile file, DrainSettings settings)
    {
        _file = file;
        _settings = settings;
        _notes = new ChunkNote[settings.SlotCount];
        new Thread(Run) { IsBackground = true, Name = "Linescan drain" }.Start();
    }

    public int Error { get; private set; }

    public Refusals Refusals => _settings.RealTime != 0 ? Refusals.NoHelper : Refusals.None;

    public bool HasBegun => _begun;

    private bool IsFull => _written - _released == _settings.SlotCount;

    private int Spare => _settings.SlotCount;

    public int Take(int timeoutMilliseconds, out ChunkNote note)
    {
        lock (_lock)
        {
            if (_lent)
            {
                _released++;
                Monitor.PulseAll(_lock);
            }

            Await(
                static drain => drain._written != drain._released || drain._ended || drain._woken,
                timeoutMilliseconds
            );
            _woken = false;
            _lent = _written != _released;
            int slot = (int)(_released % _settings.SlotCount);
            note = _lent ? _notes[slot] : default;
            return _lent ? slot
                : _ended ? IDrain.Ended
                : IDrain.NothingYet;
        }
    }

    public bool TryPeek(int ahead, int timeoutMilliseconds, out ChunkNote note)
    {
        lock (_lock)
        {
            _peeked = _released + ahead;
            Await(
                static drain => drain._written > drain._peeked || drain.IsFull || drain._ended || drain._woken,
                timeoutMilliseconds
            );
            bool hasCome = _written > _peeked;
            note = hasCome ? _notes[_peeked % _settings.SlotCount] : default;
            return hasCome;
        }
    }

    public void Wake()
    {
        lock (_lock)
        {
            _woken = true;
            Monitor.PulseAll(_lock);
        }
    }

    public void AwaitFull(int timeoutMilliseconds)
    {
        lock (_lock)
        {
            Await(static drain => drain.IsFull || drain._ended, timeoutMilliseconds);
        }
    }

    public void Stop()
    {
        lock (_lock)
        {
            _stopping = true;
            Monitor.PulseAll(_lock);
            while (!_ended)
            {
                // The thread cannot end while the lock is held, so its handle is still good.
                if (_thread is { } thread)
                {
                    _file.Kernel.Interrupt(_file.Descriptor, thread);
                }

                Monitor.Wait(_lock, 1);
            }
        }
    }

    public void Dispose() => Stop();

    private void Await(Func<ManagedDrain, bool> condition, int timeoutMilliseconds)
    {
        long deadline = Environment.TickCount64 + timeoutMilliseconds;
        while (!condition(this) && deadline - Environment.TickCount64 is > 0 and var left)
        {
            Monitor.Wait(_lock, (int)left);
        }
    }

    private void Run()
    {
        lock (_lock)
        {
            _thread = _file.Kernel.CurrentThread;
        }

        int error = ReadUntilStopped();
        if (error != 0)
        {
            _file.TryPark(_settings.MachineMask, _settings.Machine, _settings.Outputs, _settings.Idle);
        }

        lock (_lock)
        {
            (Error, _ended) = (error, true);
            Monitor.PulseAll(_lock);
        }
    }

    private int ReadUntilStopped()
    {
        Func<bool> goOn = () => !_stopping;
        int suspectChunks = 0;
        var note = default(ChunkNote);
        for (int slot = FreeSlot(); !_stopping; slot = FreeSlot())
        {
            bool stalled = false;
            note.Asked = _file.Kernel.RawNanoseconds;
            _begun = true;
            int result = _file.TryRead(_settings.Machine, Address(slot), _settings.ChunkBytes, goOn);
            note.Arrived = _file.Kernel.RawNanoseconds;
            note.Nanoseconds = _file.Kernel.Nanoseconds;
            if (result >= 0 && _settings.QueuesAhead != 0)
            {
                result = _file.TryQueue(_settings.Machine, _settings.ChunkBytes);
            }

            if (result >= 0)
            {
                result = _file.TryTakeStall(_settings.Machine, out stalled);
            }

            if (result < 0)
            {
                return _stopping ? 0 : -result;
            }

            suspectChunks = stalled ? 1 + _settings.KernelLead : Math.Max(0, suspectChunks - 1);
            note.Stalled |= suspectChunks > 0 ? 1 : 0;
            note = TryPublish(slot, note) ? default : note with { Dropped = int.CreateSaturating(note.Dropped + 1L) };
        }

        return 0;
    }

    private int FreeSlot()
    {
        lock (_lock)
        {
            while (_settings.WaitsWhenFull != 0 && IsFull && !_stopping)
            {
                Monitor.Wait(_lock);
            }

            return IsFull ? Spare : (int)(_written % _settings.SlotCount);
        }
    }

    private bool TryPublish(int slot, ChunkNote note)
    {
        if (slot == Spare)
        {
            // The reader may have caught up while this chunk was on its way.
            slot = FreeSlot();
            if (slot == Spare)
            {
                return false;
            }

            Buffer.MemoryCopy(Address(Spare), Address(slot), _settings.ChunkBytes, _settings.ChunkBytes);
        }

        lock (_lock)
        {
            _notes[slot] = note;
            _written++;
            Monitor.PulseAll(_lock);
            return true;
        }
    }

    private byte* Address(int slot) => _settings.Ring + ((long)slot * _settings.ChunkBytes);
}
