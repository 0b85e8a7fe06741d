using Linescan.Compiler;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Targets.Spi;
using Linescan.Hosting;
using Linescan.Programs;
using Linescan.RaspberryPi;
using Linescan.Simulation.Kernel;
using Linescan.Simulation.Parts;

namespace Linescan.Simulation.Targets;

internal sealed class SimulatedSpi : ISimulatedTarget
{
    public IEmulatedHost Emulate(Emulation emulation) => new Emulated(emulation);

    /// <summary>The bus's clock is low between transfers.</summary>
    public uint FirstLevels(CompiledRig compiled) => compiled.Line.StartLevels & ~compiled.Setup.DataClock;

    public IPlayer PlayerOf(CompiledRig compiled, ITracedPins pins) => new Player(compiled, pins);

    internal sealed class Emulated : IEmulatedHost
    {
        private readonly VirtualClock _clock;

        public Emulated(Emulation emulation)
        {
            _clock = emulation.Clock;
            Latch = new LatchCircuit(SpiBus.Of(emulation.FirstSetup()), emulation.Bench);
            Device = new EmulatedSpiDevice(Latch, _clock, (long)Math.Round(emulation.Rig.Host.ClockHz));
        }

        public LatchCircuit Latch { get; }

        public EmulatedSpiDevice Device { get; }

        public ILineHost Open(LineProgram program, GpioPlan pins) =>
            new SpiHost(
                Device,
                _clock,
                program.Spi
                    ?? throw new ArgumentException("The program was not compiled for an SPI host.", nameof(program))
            );

        /// <summary>The parts start from the parked register, with the bus's clock low.</summary>
        public RunRequest AsSeenByParts(RunRequest request) =>
            request with
            {
                Preamble = [request.Pins.Idle & (uint.MaxValue << Wire.FirstLatched)],
            };
    }

    private sealed class Player(CompiledRig compiled, IPins pins) : IPlayer
    {
        private const long Nanosecond = 1000;

        private readonly LatchCircuit _circuit = new(SpiBus.Of(compiled.Setup), pins, compiled.Line.StartLevels);
        private readonly long _halfPeriod = SpiBus.Of(compiled.Setup).HalfPeriodOn(compiled.Design.Pixel.Grid);
        private long? _lastStart;

        public long Picoseconds { get; private set; } = Nanosecond;

        public int LeadingFrames => 0;

        public void PlayFrame()
        {
            foreach (var transfer in compiled.Program.Spi!.Transfers)
            {
                long start = _lastStart is { } last ? last + (transfer.StartAfterNs * Nanosecond) : Picoseconds;
                Picoseconds = _circuit.Transfer(
                    start,
                    _halfPeriod,
                    [.. transfer.Runs.SelectMany(BytesOf)],
                    received: []
                );
                _lastStart = start;
            }
        }

        private static IEnumerable<byte> BytesOf(SpiRun run) =>
            Enumerable.Repeat(run.Bytes, run.Repeats).SelectMany(bytes => bytes);
    }
}
