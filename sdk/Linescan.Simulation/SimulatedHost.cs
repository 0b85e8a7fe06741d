using Linescan.Compiler;
using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Waveforms;
using Linescan.Hosting;
using Linescan.RaspberryPi;
using Linescan.Simulation.Kernel;
using Linescan.Simulation.Parts;
using UnitsNet;

namespace Linescan.Simulation;

/// <summary>
/// A rig's host on an emulated <c>/dev/pio0</c>, <c>/dev/spidev0.0</c> or GPIO driver, with the parts on its pins and a scene under its sensor.
/// Time is virtual: it waits for a slow reader, and a scan takes as long as it takes to compute.
/// </summary>
public sealed partial class SimulatedHost : ILineHost
{
    private readonly Rig _rig;
    private readonly Bench _bench;
    private readonly Dictionary<string, double> _automaticLamp = [];
    private readonly List<string> _violations = [];
    private readonly bool _allowNativeHelper;
    private ILineHost? _host;
    private bool _disposed;

    /// <summary>Builds a rig.</summary>
    /// <param name="definition">The rig, as a driver's <c>Definition</c> gives it.</param>
    /// <param name="scene">The original; a generated A4 test chart by default.</param>
    /// <param name="seed">Decides the sensor's own unevenness and its noise. The same seed gives the same samples.</param>
    public SimulatedHost(RigDefinition definition, IPicture? scene = null, int seed = 0)
        : this((definition ?? throw new ArgumentNullException(nameof(definition))).Rig, scene, seed)
    {
    }

    internal SimulatedHost(Rig rig, IPicture? scene, int seed, DriverGeneration generation = DriverGeneration.Cyclic, bool allowNativeHelper = true)
    {
        if (rig.Host.Kind == HostKind.Pio && Math.Round(1e12 / rig.Host.ClockHz) != Bench.CyclePicoseconds)
        {
            throw new LinescanException($"The simulator emulates a 200 MHz PIO block, which the host {rig.Host.Info.Name} does not have.");
        }

        (_rig, _bench, Scene, _allowNativeHelper) = (rig, new Bench(rig, seed), scene ?? TestChart.A4, allowNativeHelper);
        Device = new EmulatedPioDevice(_bench, generation);
        Gpio = rig.Host.Kind == HostKind.BitBang ? new EmulatedGpioDriver(_bench, Clock) : null;
        Latch = rig.Host.Kind == HostKind.Spi ? new LatchCircuit(SetupFor(RigCompiler.Modes(rig).First().Name), _bench) : null;
        Spi = Latch is null ? null : new EmulatedSpiDevice(Latch, Clock, (long)Math.Round(rig.Host.ClockHz));
    }

    /// <summary>The original. It is stretched across the effective pixels, one row for each line. A change counts from the next loop over lines.</summary>
    public IPicture Scene { get; set; }

    /// <summary>
    /// The light that white puts on the sensor. While it is null, the first lines in each mode set it so that white gives 80% of the usable signal,
    /// and it stays there when the exposure changes.
    /// </summary>
    public Illuminance? Lamp { get; set; }

    /// <summary>
    /// Whether the sensor also has shot noise and loses charge in its register, and is uneven in just the way that gives its definition's typical figures.
    /// It is slower, and off by default. A change counts from the next loop over lines.
    /// </summary>
    public bool DetailedSensor { get; set; }

    /// <summary>Each limit that the waveform broke in the first lines of a run that has ended.</summary>
    public IReadOnlyList<string> Violations => [.. _violations, .. Mechanics.Faults];

    internal EmulatedPioDevice Device { get; }

    /// <summary>The time of the SPI and GPIO devices.</summary>
    internal VirtualClock Clock { get; } = new();

    internal EmulatedSpiDevice? Spi { get; }

    internal LatchCircuit? Latch { get; }

    internal EmulatedGpioDriver? Gpio { get; }

    internal bool UsesNativeHelper => _host is PioHost { UsesNativeHelper: true };

    /// <summary>All that the checker measured in the run that ended last.</summary>
    internal IReadOnlyList<Finding> Findings { get; private set; } = [];

    /// <inheritdoc/>
    public IHostRun Start(RunRequest request)
    {
        ArgumentNullException.ThrowIfNull(request);
        ObjectDisposedException.ThrowIf(_disposed, this);
        var program = request.Program ?? throw new ArgumentException("The simulator needs to know the program's mode.", nameof(request));
        var setup = SetupFor(program.Mode);
        var pins = request.Pins with { Idle = request.Preamble.DefaultIfEmpty(request.Pins.Idle).First() };
        _host ??= (Spi, program.Spi) is ({ } device, { } spi) ? new SpiHost(device, Clock, spi) : (ILineHost?)Gpio?.OpenHost(pins) ?? Device.OpenHost(pins, _allowNativeHelper);

        // A run that only switches the mode has no exposure.
        if (program.Channels[0].ExposureSeconds > 0)
        {
            _automaticLamp.TryAdd(program.Mode, AutomaticLamp.LuxFor(setup, program));
        }

        // On SPI the parts start from the parked register, with the bus's clock low.
        var awaited = Spi is null ? request : request with { Preamble = [request.Pins.Idle & (uint.MaxValue << Wire.FirstLatched)] };
        _bench.Prepare(setup, awaited, Scene, Lamp?.Lux ?? _automaticLamp.GetValueOrDefault(program.Mode), DetailedSensor);
        return new Run(this, _host.Start(request));
    }

    /// <summary>Ends the run, if one is going.</summary>
    public void Dispose()
    {
        _disposed = true;
        _accessories?.Dispose();
        _host?.Dispose();
    }

    private Setup SetupFor(string modeName)
    {
        var diagnostics = new DiagnosticBag();
        var mode = _rig.Sensor.Modes.FirstOrDefault(candidate => candidate.Name == modeName) ?? throw new LinescanException($"The simulated {_rig.Sensor.Info.Name} has no mode {modeName}.");
        return new Setup(_rig, mode, ConverterChoice.Choose(_rig, mode, diagnostics) ?? throw new LinescanException(diagnostics.Items[0].Message));
    }

    private sealed class Run(SimulatedHost owner, IHostRun run) : IHostRun
    {
        // A run that fails parks the pins by itself, in the middle of what is being checked.
        private bool _judged = true;

        public SampleChunk Read(CancellationToken cancellation)
        {
            _judged = false;
            var chunk = run.Read(cancellation);
            _judged = true;
            return chunk;
        }

        public void Dispose()
        {
            owner._bench.StopChecking();
            run.Dispose();
            if (_judged)
            {
                _judged = false;
                owner.Findings = owner._bench.Findings();
                owner._violations.AddRange(owner.Findings.Where(finding => finding.Judge(resolution: 0) == Verdict.Broken).Select(finding => finding.ToString()));
            }
        }
    }
}
