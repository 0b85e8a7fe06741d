using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using Linescan.Programs;
using Linescan.RaspberryPi;
using Linescan.RaspberryPi.Kernel;
using Linescan.Simulation.Pio;
using static Linescan.Simulation.Kernel.LinuxError;

namespace Linescan.Simulation.Kernel;

/// <summary>
/// A /dev/pio0 with a board on its pins. Time passes only inside calls, and carries on from one descriptor to the next.
/// The board is called on whichever thread makes the call, during a run the drain's, but never on two at once.
/// </summary>
internal sealed unsafe class EmulatedPioDevice : IPioKernel
{
    private const long NanosecondsPerCycle = 1_000_000_000 / PioBlock.CyclesPerSecond;

    // A C function pointer carries no object, so descriptors are unique across all devices.
    private static readonly ConcurrentDictionary<int, (EmulatedPioDevice Device, Client Client)> Descriptors = new();
    private static int s_lastDescriptor = 1000;

    private readonly object _lock = new();
    private readonly PioBlock _block;
    private readonly PioDriver _driver;
    private readonly long[] _callsByNumber = new long[256];
    private long _chunks;
    private long _absence;
    private bool _isAside;
    private ExceptionDispatchInfo? _cause;

    public EmulatedPioDevice(IBoard board, DriverGeneration generation = DriverGeneration.Cyclic)
    {
        _block = new PioBlock(board);
        _driver = new PioDriver(_block, generation);
    }

    /// <summary>Virtual time, in cycles of the 200 MHz system clock.</summary>
    public long Cycle => _block.Cycle;

    public DeviceFaults Faults { get; } = new();

    /// <summary>The ioctls made so far.</summary>
    public long Calls { get; private set; }

    /// <summary>Whether any state machine is enabled.</summary>
    public bool IsRunning
    {
        get
        {
            foreach (var machine in _block.Machines)
            {
                if (machine.Enabled)
                {
                    return true;
                }
            }

            return false;
        }
    }

    public IReadOnlyList<int> DriveMilliamps => _driver.DriveMilliamps;

    /// <summary>
    /// The cycles that a pin's own level needs through the pads, before the input synchroniser's two.
    /// </summary>
    public int PadCycles
    {
        get => _block.Gpio.PadCycles;
        set => _block.Gpio.PadCycles = value;
    }

    /// <summary>The DMA reads that have delivered a running program's data.</summary>
    public long Chunks => Volatile.Read(ref _chunks);

    /// <summary>
    /// Clear this to have the host treat the device as hardware, which does not wait for a slow reader.
    /// </summary>
    public bool HasVirtualTime { get; init; } = true;

    public delegate* unmanaged<int, nuint, void*, int> Ioctl => &IoctlEntry;

    public long Nanoseconds => Cycle * NanosecondsPerCycle;

    public delegate* unmanaged<int, long> Clock => &ClockEntry;

    public nuint CurrentThread => (nuint)Environment.CurrentManagedThreadId;

    /// <summary>Opens the host that runs on a Pi, with this device in the kernel's place.</summary>
    public PioHost OpenHost(GpioPlan pins, bool allowNativeHelper = true) =>
        new(this, pins, allowNativeHelper: allowNativeHelper);

    public int Open(string path)
    {
        if (path != "/dev/pio0" || Faults.OpenError != 0)
        {
            return Faults.OpenError != 0 ? -Faults.OpenError : -ENOENT;
        }

        int descriptor = Interlocked.Increment(ref s_lastDescriptor);
        Descriptors[descriptor] = (this, new Client());
        return descriptor;
    }

    public void Close(int descriptor)
    {
        if (Descriptors.TryRemove(descriptor, out var file))
        {
            lock (_lock)
            {
                _driver.Close(file.Client);
            }
        }
    }

    public void Interrupt(int descriptor, nuint thread)
    {
        if (Descriptors.TryGetValue(descriptor, out var file))
        {
            file.Client.Signal();
        }
    }

    public void RethrowCause() => Interlocked.Exchange(ref _cause, null)?.Throw();

    /// <summary>From now on the link sleeps whenever it is idle, and holds up the burst that wakes it.</summary>
    public void LetLinkSleep(TimeSpan wakeTime) => _driver.Dma.LetLinkSleep(VirtualTime.Cycles(wakeTime));

    /// <summary>The action runs on virtual time, inside whichever call is passing it.</summary>
    public IDisposable Repeat(TimeSpan period, Action action)
    {
        lock (_lock)
        {
            return new Repetition(this, _driver.Time.Every(VirtualTime.Cycles(period), () => Aside(action)));
        }
    }

    /// <summary>
    /// Makes calls as a second thread would: they hold no other call up, and the faults pass them over.
    /// </summary>
    public void Aside(Action calls)
    {
        lock (_lock)
        {
            _isAside = true;
            try
            {
                calls();
            }
            finally
            {
                _isAside = false;
            }
        }
    }

    [UnmanagedCallersOnly]
    private static long ClockEntry(int descriptor) =>
        Descriptors.TryGetValue(descriptor, out var file) ? file.Device.Nanoseconds : 0;

    [UnmanagedCallersOnly]
    private static int IoctlEntry(int descriptor, nuint request, void* argument)
    {
        int result = Descriptors.TryGetValue(descriptor, out var file)
            ? file.Device.Answer(file.Client, (uint)request, argument)
            : -EBADF;
        Marshal.SetLastSystemError(Math.Max(-result, 0));
        return Math.Max(result, -1);
    }

    private int Answer(Client client, uint request, void* argument)
    {
        lock (_lock)
        {
            try
            {
                return _isAside
                    ? _driver.Ioctl(client, request, argument, takesTime: false)
                    : AnswerWithFaults(client, request, argument);
            }
            catch (Exception exception)
            {
                // An exception from the board would end the process if it reached the C caller.
                _cause ??= ExceptionDispatchInfo.Capture(exception);
                return -EIO;
            }
        }
    }

    private int AnswerWithFaults(Client client, uint request, void* argument)
    {
        var call = (PioCall)(request & 0xFF);
        long nth = ++_callsByNumber[(int)call];
        if (
            Faults.ErrorsByPosition.TryGetValue(++Calls, out int errno)
            || Faults.Errors.TryGetValue((call, nth), out errno)
        )
        {
            return -errno;
        }

        if (_chunks >= Faults.VanishesAfterChunks)
        {
            return -ENODEV;
        }

        _driver.Time.Spend(Interlocked.Exchange(ref _absence, 0));
        bool isRead =
            call is PioCall.XferData or PioCall.XferData32
            && argument != null
            && new Argument((byte*)argument).Address(8) != 0;
        if (isRead)
        {
            BeginOutages();
        }

        int result = _driver.Ioctl(client, request, argument);
        bool gaveChunk = isRead && result == 0 && IsRunning;
        if (gaveChunk && Faults.WakeJitter is { } jitter)
        {
            _driver.Time.Spend(VirtualTime.Cycles(jitter()));
        }

        if (gaveChunk && Faults.ReaderAbsences.TryGetValue(Interlocked.Increment(ref _chunks), out var absence))
        {
            _absence = VirtualTime.Cycles(absence);
        }

        return result;
    }

    private void BeginOutages()
    {
        if (Faults.LinkOutages.Remove(_chunks, out var outage))
        {
            _driver.Dma.Block(VirtualTime.Cycles(outage));
        }

        if (Faults.LaterLinkOutages.Remove(_chunks, out var later))
        {
            _driver.Time.After(VirtualTime.Cycles(later.After), () =>
                _driver.Dma.Block(VirtualTime.Cycles(later.Length))
            );
        }
    }

    private sealed class Repetition(EmulatedPioDevice device, Action stop) : IDisposable
    {
        public void Dispose()
        {
            lock (device._lock)
            {
                stop();
            }
        }
    }
}
