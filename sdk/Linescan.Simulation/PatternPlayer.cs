using Linescan.Compiler;
using Linescan.Programs;
using Linescan.Simulation.Parts;

namespace Linescan.Simulation;

/// <summary>Plays an SPI or bit-banged program as a host would that is never late.</summary>
internal sealed class PatternPlayer(CompiledRig compiled, IPins pins)
{
    private const long Nanosecond = 1000;

    private readonly LatchCircuit? _circuit = compiled.Setup.IsSpi ? new LatchCircuit(compiled.Setup, pins, compiled.Line.Sequence.Start) : null;
    private long? _lastStart;
    private int _frames;

    public long Picoseconds { get; private set; } = Nanosecond;

    public void PlayFrame()
    {
        if (compiled.Program.Gpio is { } gpio)
        {
            var steps = (_frames == 0 ? gpio.Opening : []).Concat(gpio.Transfers[_frames % gpio.Transfers.Count]).Concat(Enumerable.Repeat(gpio.TwoPixels, gpio.Repeats).SelectMany(pixels => pixels));
            foreach (var step in steps)
            {
                pins.Drive(Picoseconds, step.Levels);
                Picoseconds += step.Nanoseconds * Nanosecond;
            }
        }

        foreach (var transfer in compiled.Program.Spi?.Transfers ?? [])
        {
            _lastStart = _lastStart + (transfer.StartAfterNs * Nanosecond) ?? Picoseconds;
            long halfPeriod = compiled.Design.Pixel.Grid.Tick / compiled.Setup.LatchBits / 2;
            Picoseconds = _circuit!.Transfer(_lastStart.Value, halfPeriod, [.. transfer.Runs.SelectMany(BytesOf)], []);
        }

        _frames++;
    }

    private static IEnumerable<byte> BytesOf(SpiRun run) => Enumerable.Repeat(run.Bytes, run.Repeats).SelectMany(bytes => bytes);
}
