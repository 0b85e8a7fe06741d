using System.Runtime.InteropServices;
using Linescan.Hosting;
using Linescan.RaspberryPi.Draining;
using Linescan.RaspberryPi.Kernel;
using Linescan.RaspberryPi.Pausing;

namespace Linescan.RaspberryPi.Pio;

/// <summary>The hardware side of a run, from the first call to the parked pins. Any thread may halt it.</summary>
internal sealed class RunningProgram(IPioKernel kernel, string device, RunRequest request) : IHaltable, IDisposable
{
    private readonly object _lock = new();
    private PioLease? _lease;
    private volatile IDrain? _drain;
    private IDisposable? _watching;
    private DeferredStart? _deferredStart;
    private byte[] _ring = [];

    public ChunkPlan Chunks { get; private set; } = ChunkPlan.For(request);

    /// <summary>When the clocks started, on the kernel's clock.</summary>
    public long StartNanoseconds { get; private set; }

    /// <summary>Null with cyclic DMA, which never pauses.</summary>
    public PauseJudge? Pauses { get; private set; }

    /// <summary>Why the machines did not start after <see cref="Start"/> had returned, if so.</summary>
    public LinescanException? StartFailure => _deferredStart?.Failure;

    public TimeSpan? ToleratedDelay => request.ToleratedDelay;

    public int SlotCount => Chunks.SlotCount(kernel.HasVirtualTime);

    public IDrain Drain => _drain ?? throw new ObjectDisposedException(nameof(IHostRun));

    public ReadOnlyMemory<byte> Slot(int slot) => _ring.AsMemory(slot * Chunks.Bytes, Chunks.Bytes);

    /// <param name="useNativeHelper">Which drain to start.</param>
    /// <param name="rentRing">Gives a pinned array of at least the given size.</param>
    public void Start(bool useNativeHelper, Func<int, byte[]> rentRing)
    {
        lock (_lock)
        {
            ExitGuard.Add(this);
            var lease = _lease = new PioLease(PioFile.Open(kernel, device), request.Pins);
            lease.ClaimMachines(request.Pio.Machines.Count);
            lease.TakePins(request.Preamble.Count > 0 ? request.Preamble[0] : request.Pins.Idle);
            (var dma, Chunks) = DmaSetup.Configure(lease.File, lease.Machines[0], request);
            ProgramLoader.Load(lease.File, request.Pio, lease.Machines);
            _ring = rentRing((SlotCount + 1) * Chunks.Bytes);

            // The last user of the machine may have left RXSTALL set.
            lease.File.Check(PioRequest.ReadRegisters, lease.File.TryTakeStall(lease.Machines[0], out _));
            foreach (uint levels in request.Preamble)
            {
                lease.SetOutputs(levels);
            }

            bool startsInRead = dma == DmaKind.OneShotWithTimeout;
            if (!startsInRead)
            {
                lease.File.Call(PioRequest.EnableInSync, lease.MachineMask);
            }

            StartNanoseconds = kernel.Nanoseconds;
            var settings = Settings(lease, dma);
            _deferredStart = startsInRead ? new DeferredStart(lease.File, lease.MachineMask, IsReading) : null;
            if (dma != DmaKind.Cyclic)
            {
                Watch(lease, queuedChunks: startsInRead ? 0 : DmaSetup.Buffers);
            }

            _drain = useNativeHelper ? new NativeDrain(lease.File, settings) : new ManagedDrain(lease.File, settings);
        }
    }

    /// <summary>
    /// Stops the clocks, parks the pins and closes the device. A reader may still be waiting on the drain.
    /// </summary>
    public void Halt()
    {
        lock (_lock)
        {
            try
            {
                _drain?.Stop();
            }
            finally
            {
                _watching?.Dispose();
                _watching = null;
                _lease?.Dispose();
                _lease = null;
                ExitGuard.Remove(this);
            }
        }
    }

    public void Dispose()
    {
        lock (_lock)
        {
            Halt();
            _drain?.Dispose();
            _drain = null;
        }
    }

    // Virtual time passes only in calls, so there the drain is reading, even if its constructor has yet to return.
    private bool IsReading() => kernel.HasVirtualTime || _drain is { HasBegun: true, Error: 0 };

    private void Watch(PioLease lease, int queuedChunks)
    {
        Pauses = new PauseJudge(request, Chunks, queuedChunks, kernel.RawNanoseconds);
        var watch = new StallWatch(lease.File, lease.Machines[0], Pauses.Stalls);
        _watching = kernel.Repeat(StallWatch.Period, () =>
        {
            watch.Look();
            if (_deferredStart is { IsDone: false } start)
            {
                start.Poll();
            }
        });
    }

    private unsafe DrainSettings Settings(PioLease lease, DmaKind dma) =>
        new()
        {
            Ioctl = kernel.Ioctl,
            Clock = kernel.Clock,
            Ring = (byte*)Marshal.UnsafeAddrOfPinnedArrayElement(_ring, 0),
            Descriptor = lease.File.Descriptor,
            ChunkBytes = Chunks.Bytes,
            SlotCount = SlotCount,
            Machine = lease.Machines[0],
            QueuesAhead = dma == DmaKind.OneShot ? 1 : 0,
            KernelLead = dma == DmaKind.Cyclic ? DmaSetup.Buffers : 0,
            WaitsWhenFull = kernel.HasVirtualTime ? 1 : 0,
            RealTime = kernel.SleepsInReads && !kernel.HasVirtualTime ? 1 : 0,
            MachineMask = lease.MachineMask,
            Outputs = request.Pins.Outputs,
            Idle = request.Pins.Idle,
        };
}
