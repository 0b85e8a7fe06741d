using Linescan.Compiler;
using Linescan.Compiler.Circuit;
using Linescan.Compiler.Lowering;
using Linescan.Compiler.Waveforms;
using Linescan.Programs;
using Linescan.Simulation.Parts;
using Linescan.Simulation.Pio;

namespace Linescan.Simulation;

/// <summary>Runs a program's instruction words in the emulator, and gives the edges at the parts' side of the buffers.</summary>
internal sealed class Tracing : IIdlingBoard, IPins
{
    private readonly FrameLayout _frame;
    private readonly Harness _harness;
    private readonly Mechanics _mechanics;
    private readonly PioTracer? _tracer;
    private readonly PatternPlayer? _player;
    private readonly long _start;
    private readonly CompiledRig _compiled;
    private readonly uint _firstLevels;
    private readonly Func<PinTiming, long>? _delayOf;
    private Action<long, int, bool>? _onEdge;

    // Where a checker takes the edges, the idle turns that it has no use for are left out.
    private WaveformChecker? _checker;
    private long _frames;
    private long _lastEdge;

    public Tracing(CompiledRig compiled, Func<PinTiming, long>? delayOf = null)
    {
        var (program, gpios) = (compiled.Program, compiled.Line.Sequence.Start & (compiled.Setup.IsSpi ? ~compiled.Setup.DataClock : uint.MaxValue));
        (_frame, _harness, _mechanics) = (program.Frame, new Harness(compiled.Rig, gpios, delayOf), new Mechanics(compiled.Rig));
        (_compiled, _firstLevels, _delayOf) = (compiled, gpios, delayOf);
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

    private ulong FirstPinLevels => new Harness(_compiled.Rig, _firstLevels).Levels;

    /// <summary>Runs the checker over the writes to the converter's registers, and over some whole lines.</summary>
    public static IReadOnlyList<Finding> Check(CompiledRig compiled, int lines, Func<PinTiming, long>? delayOf = null)
    {
        var (tracing, setup) = (new Tracing(compiled, delayOf), compiled.Setup);
        var ofPort = new WaveformChecker(tracing.Pins, setup.Sensor, setup.Converter with { Limits = setup.PortLimits }, tracing.FirstPinLevels);
        tracing.RunPreamble(ofPort.See);
        var portFindings = ofPort.Finish().Where(finding => finding.Part == setup.Converter.PartName && setup.PortLimits.Any(limit => limit.Symbol == finding.Symbol));

        var checker = tracing._checker = new WaveformChecker(tracing.Pins, setup.Sensor, setup.Converter, tracing.Levels);
        tracing.Run(lines, checker.See);
        return [.. checker.Finish(), .. portFindings];
    }

    /// <summary>Gives each edge of the writes to the converter's registers, at the fastest pace that a host may have, and returns the time at which they end.</summary>
    public long RunPreamble(Action<long, int, bool> onEdge)
    {
        var (harness, listener, time) = (new Harness(_compiled.Rig, _firstLevels, _delayOf), new Forwarder(onEdge), 0L);
        foreach (uint levels in _compiled.Setup.Control is null ? [] : _compiled.Program.Preamble)
        {
            harness.Drive(time, levels, listener);
            harness.Deliver(time += Preamble.StepTime, listener);
        }

        return time;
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

    long[]? IIdlingBoard.IdleState(long cycle) =>
        _onEdge is null || _checker is { IsInReadout: false } ? [.. _harness.LogicState(cycle * Bench.CyclePicoseconds)] : null;

    void IIdlingBoard.StartNoting()
    {
    }

    void IIdlingBoard.StopNoting()
    {
    }

    void IIdlingBoard.Idle(long turns, long period)
    {
        _harness.Postpone(turns * period * Bench.CyclePicoseconds);
        _checker?.SkipTurns(turns, period * Bench.CyclePicoseconds);
    }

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

    private readonly struct Forwarder(Action<long, int, bool> onEdge) : IPinListener
    {
        public void OnEdge(int pin, bool high, long picoseconds, ulong levels) => onEdge(picoseconds, pin, high);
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
