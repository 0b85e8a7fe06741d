using Linescan.Compiler;
using Linescan.Compiler.Targets.Pio;
using Linescan.RaspberryPi;
using Linescan.Simulation;
using Linescan.Simulation.Kernel;
using Linescan.Simulation.Parts;
using Linescan.Simulation.Targets;

namespace Linescan.Tests.Support;

/// <summary>The insides of one kind of host, for the tests of that kind.</summary>
internal static class TargetViews
{
    extension(SimulatedHost host)
    {
        public EmulatedPioDevice Device => ((SimulatedPio.Emulated)host.Emulated).Device;

        public EmulatedSpiDevice? Spi => (host.Emulated as SimulatedSpi.Emulated)?.Device;

        public LatchCircuit? Latch => (host.Emulated as SimulatedSpi.Emulated)?.Latch;

        public EmulatedGpioDriver? Gpio => (host.Emulated as SimulatedBitBang.Emulated)?.Driver;

        public bool UsesNativeHelper => host.Opened is PioHost { UsesNativeHelper: true };
    }

    extension(CompiledRig compiled)
    {
        public IReadOnlyList<MachineCode> Machines => ((PioLine)compiled.Lowered).Machines;

        public Sweep? Sweep => ((PioLine)compiled.Lowered).Sequence.Sweep;
    }
}
