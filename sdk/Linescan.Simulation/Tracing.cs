using Linescan.Compiler;
using Linescan.Compiler.Circuit;
using Linescan.Compiler.Waveforms;
using Linescan.Programs;
using Linescan.Simulation.Parts;
using Linescan.Simulation.Pio;

namespace Linescan.Simulation;

/// <summary>Runs a program's instruction words in the emulator, and gives the edges at the parts' side of the buffers.</summary>
internal sealed class Tracing : IBoard, IPins
{
    private readonly FrameLayout _frame;
    private readonly Harness _harness;
    private readonly Mechanics _mechanics;
    private readonly PioTracer? _tracer;
    private readonly PatternPlayer? _player;
    private readonly long _start;
    private Action<long, int, bool>? _onEdge;
    private long _frames;
    private long _lastEdge;

    public Tracing(CompiledRig compiled, Func<PinTiming, long>? delayOf = null)
    {
        var (program, gpios) = (compiled.Program, compiled.Line.Sequence.Start & (compiled.Setup.IsSpi ? ~compiled.Setup.DataClock : uint.MaxValue));
        (_frame, _harness, _mechanics) = (program.Frame, new Harness(compiled.Rig, gpios, delayOf), new Mechanics(compiled.Rig));
        if (!compiled.Setup.IsPio)
        {
            _player = new PatternPlayer(compiled, this);
            return;
        }

        _tracer = new PioTracer(program.Pio, program.Pins with { Idle = gpios }, this);

        // A program of several passes enters in the middle of a line. That part is left out.
        if (_frame.Passes > 1 && compiled.Settings.SwitchFrom is null)
        {
            _start = RunFrames(_frame.Passes, CancellationToken.None);
        }
    }

    public ClockPins Pins => _harness.Pins;

    public ulong Levels => _harness.Levels;

    /// <summary>Runs the checker over some whole lines.</summary>
    public static IReadOnlyList<Finding> Check(CompiledRig compiled, int lines, Func<PinTiming, long>? delayOf = null)
    {
        var tracing = new Tracing(compiled, delayOf);
        var checker = new WaveformChecker(tracing.Pins, compiled.Setup.Sensor, compiled.Setup.Converter, tracing.Levels);
        tracing.Run(lines, checker.See);
        return checker.Finish();
    }

    /// <summary>Gives each edge of whole lines with its time in picoseconds, and returns the time at which the last line's readout is over.</summary>
    public long Run(long lines, Action<long, int, bool> onEdge, CancellationToken cancellation = default)
    {
        _onEdge = onEdge;
        return RunFrames(lines * _frame.Passes, cancellation) - _start;
    }

    void IBoard.Drive(long cycle, uint levels)
    {
        // While the tracer takes the pins, some are not driven yet.
        if (cycle >= PioTracer.StartCycle)
        {
            _harness.Drive(cycle * Bench.CyclePicoseconds, levels, new Listener(this));
        }
    }

    uint IBoard.Sense(long cycle) => _mechanics.Sense(cycle * Bench.CyclePicoseconds);

    void IPins.Drive(long picoseconds, uint levels) => _harness.Drive(picoseconds, levels, new Listener(this));

    uint IPins.Sense(long picoseconds) => 0;

    private long RunFrames(long count, CancellationToken cancellation)
    {
        for (; count > 0; count--)
        {
            cancellation.ThrowIfCancellationRequested();
            _player?.PlayFrame();

            // By the end of the next header, the last pixel's edges have all been made.
            _tracer?.RunUntilWords((++_frames * _frame.Bytes / 4) + _frame.HeaderWords);
        }

        long end = _player?.Picoseconds ?? (_tracer!.Cycle * Bench.CyclePicoseconds);
        _harness.Deliver(end, new Listener(this));
        return Math.Max(end, _lastEdge);
    }

    private readonly struct Listener(Tracing tracing) : IPinListener
    {
        public void OnEdge(int pin, bool high, long picoseconds, ulong levels)
        {
            tracing._lastEdge = picoseconds;
            tracing._onEdge?.Invoke(picoseconds - tracing._start, pin, high);
        }
    }
}
