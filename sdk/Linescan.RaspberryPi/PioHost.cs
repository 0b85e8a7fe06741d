using Linescan.Hosting;
using Linescan.Programs;
using Linescan.RaspberryPi.Draining;
using Linescan.RaspberryPi.Kernel;
using Linescan.RaspberryPi.Pio;

namespace Linescan.RaspberryPi;

/// <summary>
/// Runs a rig on the PIO block of a Raspberry Pi 5. Between runs it holds no state machine, and the pins stay parked.
/// </summary>
public sealed class PioHost : ILineHost
{
    internal const string DefaultDevice = "/dev/pio0";

    private const uint HeaderPins = (1u << 28) - 1;

    private readonly IPioKernel _kernel;
    private readonly GpioPlan _pins;
    private readonly string _device;
    private byte[] _ring = [];
    private PioRun? _run;
    private Refusals _refusals;
    private bool _disposed;

    internal PioHost(IPioKernel kernel, GpioPlan pins, string device = DefaultDevice, bool allowNativeHelper = true)
    {
        if (((pins.Outputs | pins.Inputs) & ~HeaderPins) != 0 || (pins.Outputs & pins.Inputs) != 0)
        {
            throw new ArgumentException(
                "Each pin must be one of GPIO 0 to 27, and either an input or an output.",
                nameof(pins)
            );
        }

        (_kernel, _pins, _device) = (kernel, pins, device);
        UsesNativeHelper = allowNativeHelper && NativeDrain.IsAvailable;
        using var lease = new PioLease(PioFile.Open(kernel, device), pins);
        lease.ClaimMachines(1);
        lease.TakePins(pins.Idle);
    }

    /// <summary>
    /// Whether the helper in C drains the samples. If not, a managed thread does, which garbage collection can hold up.
    /// </summary>
    public bool UsesNativeHelper { get; }

    /// <summary>
    /// What the runs so far asked of the system in vain, each with its cure. They work without, but lose lines sooner
    /// under load.
    /// </summary>
    /// <remarks>A kernel whose pauses between chunks have made lines late is among them.</remarks>
    public IReadOnlyList<string> Notices =>
        Overruns.LongestHarmfulPause > TimeSpan.Zero
            ? [.. Refused, PioErrors.PausesHarm(Overruns.LongestHarmfulPause)]
            : Refused;

    /// <summary>How often the reader, the drain or the link fell behind, over all runs.</summary>
    public Overruns Overruns { get; } = new();

    internal IReadOnlyList<string> Refused => RefusalNotices.For(_refusals);

    /// <summary>Checks the device, and drives the outputs to their idle levels.</summary>
    /// <param name="pins">The GPIOs that the rig owns.</param>
    /// <param name="device">The PIO device.</param>
    /// <exception cref="LinescanException">The device is missing, forbidden or busy.</exception>
    public static PioHost Open(GpioPlan pins, string device = DefaultDevice)
    {
        ArgumentNullException.ThrowIfNull(pins);
        ArgumentException.ThrowIfNullOrEmpty(device);
        return OperatingSystem.IsLinux() ? new PioHost(new LinuxKernel(), pins, device) : throw PioErrors.NotLinux();
    }

    /// <inheritdoc/>
    public IHostRun Start(RunRequest request)
    {
        ArgumentNullException.ThrowIfNull(request);
        ObjectDisposedException.ThrowIf(_disposed, this);
        if (_run is { IsDisposed: false })
        {
            throw new InvalidOperationException("A run is still going: dispose it before starting the next.");
        }

        if (FindFault(request) is { } fault)
        {
            throw new ArgumentException(fault, nameof(request));
        }

        var program = new RunningProgram(_kernel, _device, request);
        try
        {
            program.Start(UsesNativeHelper, RentRing);
            _refusals |= program.Drain.Refusals;
            return _run = new PioRun(_kernel, _device, program, Overruns);
        }
        catch
        {
            program.Dispose();
            throw;
        }
    }

    /// <summary>Ends the run, if one is going, which parks the pins.</summary>
    public void Dispose()
    {
        _disposed = true;
        _run?.Dispose();
    }

    private string? FindFault(RunRequest request) =>
        request switch
        {
            _ when request.Pins.Outputs != _pins.Outputs || request.Pins.Inputs != _pins.Inputs =>
                "The run must use the pins that the host was opened with.",
            { Pio.Instructions.Count: < 1 or > 32 } => "A program has 1 to 32 instructions.",
            { Pio.Machines.Count: < 1 or > 4 } => "A program has 1 to 4 state machines.",
            _ when request.FrameBytes <= 0 || request.FrameBytes % 32 != 0 =>
                "A frame must be a positive multiple of 32 bytes.",
            _ when request.FramePeriod <= TimeSpan.Zero => "The frame period must be positive.",
            _ => null,
        };

    /// <summary>
    /// The ring is a pinned array, so a chunk that is kept too long shows stale samples and never freed memory.
    /// </summary>
    private byte[] RentRing(int bytes)
    {
        if (_ring.Length < bytes)
        {
            _ring = GC.AllocateUninitializedArray<byte>(bytes, pinned: true);

            // Touches every page now, so that the drain takes no page faults.
            Array.Clear(_ring);
        }

        return _ring;
    }
}
