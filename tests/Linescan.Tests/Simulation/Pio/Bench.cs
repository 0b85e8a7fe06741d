using Linescan.Programs;
using Linescan.Simulation.Pio;

namespace Linescan.Tests.Simulation.Pio;

/// <summary>
/// A program on the tracer, with outputs on GPIO 0-7 and inputs on 8-15. Cycles count from its first instruction.
/// </summary>
internal sealed class Bench
{
    private readonly RecordingBoard _board;

    public Bench(ushort[] code, Setup setup, Func<long, uint>? inputs = null)
        : this(code, [setup], inputs) { }

    public Bench(ushort[] code, Setup[] setups, Func<long, uint>? inputs = null)
    {
        _board = new RecordingBoard(cycle => inputs?.Invoke(cycle - PioTracer.StartCycle) ?? 0);
        Tracer = new PioTracer(
            new PioProgram(code, [.. setups.Select(setup => setup.Pack())], 0),
            new GpioPlan(0x00FF, 0xFF00, 0),
            _board,
            Words.Add
        );
        _board.Edges.Clear();
    }

    public PioTracer Tracer { get; }

    public StateMachine Machine => Tracer.Block.Machines[0];

    public List<uint> Words { get; } = [];

    public (long Cycle, uint Levels)[] Edges =>
        [.. _board.Edges.Select(edge => (edge.Cycle - PioTracer.StartCycle, edge.Levels))];

    /// <summary>Runs every cycle before the given one.</summary>
    public Bench RunUntil(long cycle)
    {
        Tracer.RunUntil(PioTracer.StartCycle + cycle);
        return this;
    }

    /// <summary>Leaves the first machine's words in its FIFO.</summary>
    public Bench WithoutReader()
    {
        Machine.Reader = null;
        return this;
    }
}
