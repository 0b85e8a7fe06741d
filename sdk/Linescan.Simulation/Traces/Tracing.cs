using Linescan.Compiler;
using Linescan.Compiler.Circuit;
using Linescan.Compiler.Planning;
using Linescan.Compiler.Waveforms;
using Linescan.Programs;
using Linescan.Simulation.Parts;
using Linescan.Simulation.Targets;

namespace Linescan.Simulation.Traces;

/// <summary>Plays a program as its host would, and gives the edges at the parts' side of the buffers.</summary>
internal sealed class Tracing : ITracedPins
{
    private readonly FrameLayout _frame;
    private readonly Harness _harness;
    private readonly Mechanics _mechanics;
    private readonly IPlayer _player;
    private readonly long _start;
    private readonly CompiledRig _compiled;
    private readonly uint _firstLevels;
    private readonly Func<PinTiming, long>? _delayOf;
    private Action<long, int, bool>? _onEdge;

    // Where a checker takes the edges, the idle turns that it has no use for are left out.
    private WaveformChecker? _checker;
    private long _lastEdge;

    public Tracing(CompiledRig compiled, Func<PinTiming, long>? delayOf = null)
    {
        (_compiled, _delayOf) = (compiled, delayOf);
        var target = SimulatedTargets.For(compiled.Rig.Host);
        (_frame, _firstLevels) = (compiled.Program.Frame, target.FirstLevels(compiled));
        _harness = new Harness(compiled.Rig, _firstLevels, delayOf);
        _mechanics = new Mechanics(compiled.Rig);
        _player = target.PlayerOf(compiled, this);
        _start = _player.LeadingFrames > 0 ? RunFrames(_player.LeadingFrames, CancellationToken.None) : 0;
    }

    public ClockPins Pins => _harness.Pins;

    public ulong Levels => _harness.Levels;

    private ulong FirstPinLevels => new Harness(_compiled.Rig, _firstLevels).Levels;

    /// <summary>Runs the checker over the writes to the converter's registers, and over some whole lines.</summary>
    public static IReadOnlyList<Finding> Check(CompiledRig compiled, int lines, Func<PinTiming, long>? delayOf = null)
    {
        var (tracing, setup) = (new Tracing(compiled, delayOf), compiled.Setup);
        var ofPort = new WaveformChecker(
            tracing.Pins,
            setup.Sensor,
            setup.Converter with
            {
                Limits = setup.PortLimits,
            },
            tracing.FirstPinLevels
        );
        tracing.RunPreamble(ofPort.See);
        var portFindings = ofPort
            .Finish()
            .Where(finding =>
                finding.Part == setup.Converter.PartName
                && setup.PortLimits.Any(limit => limit.Symbol == finding.Symbol)
            );

        var checker = tracing._checker = new WaveformChecker(
            tracing.Pins,
            setup.Sensor,
            setup.Converter,
            tracing.Levels
        );
        tracing.Run(lines, checker.See);
        return [.. checker.Finish(), .. portFindings];
    }

    /// <summary>
    /// Gives each edge of the writes to the converter's registers, at the fastest pace that a host may have, and
    /// returns the time at which they end.
    /// </summary>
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

    /// <summary>
    /// Gives each edge of whole lines with its time in picoseconds, and returns the time at which the last line's
    /// readout is over.
    /// </summary>
    public long Run(long lines, Action<long, int, bool> onEdge, CancellationToken cancellation = default)
    {
        _onEdge = onEdge;
        return RunFrames(lines * _frame.Passes, cancellation) - _start;
    }

    long[]? ITracedPins.IdleState(long picoseconds) =>
        _onEdge is null || _checker is { IsInReadout: false } ? [.. _harness.LogicState(picoseconds)] : null;

    void ITracedPins.Idle(long turns, long periodPicoseconds)
    {
        _harness.Postpone(turns * periodPicoseconds);
        _checker?.SkipTurns(turns, periodPicoseconds);
    }

    void IPins.Drive(long picoseconds, uint levels) => _harness.Drive(picoseconds, levels, new Listener(this));

    uint IPins.Sense(long picoseconds) => _mechanics.Sense(picoseconds);

    private long RunFrames(long count, CancellationToken cancellation)
    {
        for (; count > 0; count--)
        {
            cancellation.ThrowIfCancellationRequested();
            _player.PlayFrame();
        }

        long end = _player.Picoseconds;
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
