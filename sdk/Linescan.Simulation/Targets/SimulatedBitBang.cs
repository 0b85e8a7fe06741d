using Linescan.Compiler;
using Linescan.Hosting;
using Linescan.Programs;
using Linescan.Simulation.Kernel;
using Linescan.Simulation.Parts;

namespace Linescan.Simulation.Targets;

internal sealed class SimulatedBitBang : ISimulatedTarget
{
    public IEmulatedHost Emulate(Emulation emulation) =>
        new Emulated(new EmulatedGpioDriver(emulation.Bench, emulation.Clock));

    public uint FirstLevels(CompiledRig compiled) => compiled.Line.StartLevels;

    public IPlayer PlayerOf(CompiledRig compiled, ITracedPins pins) => new Player(compiled.Program.Gpio!, pins);

    internal sealed class Emulated(EmulatedGpioDriver driver) : IEmulatedHost
    {
        public EmulatedGpioDriver Driver => driver;

        public ILineHost Open(LineProgram program, GpioPlan pins) => driver.OpenHost(pins);

        public RunRequest AsSeenByParts(RunRequest request) => request;
    }

    private sealed class Player(GpioProgram program, IPins pins) : IPlayer
    {
        private const long Nanosecond = 1000;

        private int _frames;

        public long Picoseconds { get; private set; } = Nanosecond;

        public int LeadingFrames => 0;

        public void PlayFrame()
        {
            var opening = _frames == 0 ? program.Opening : [];
            var transfer = program.Transfers[_frames++ % program.Transfers.Count];
            var readout = Enumerable.Repeat(program.TwoPixels, program.Repeats).SelectMany(steps => steps);
            foreach (var step in opening.Concat(transfer).Concat(readout))
            {
                pins.Drive(Picoseconds, step.Levels);
                Picoseconds += step.Nanoseconds * Nanosecond;
            }
        }
    }
}
