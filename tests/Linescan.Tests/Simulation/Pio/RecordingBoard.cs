using Linescan.Simulation.Pio;

namespace Linescan.Tests.Simulation.Pio;

/// <summary>Notes every change of the outputs, and sets the inputs by a function of time.</summary>
internal sealed class RecordingBoard(Func<long, uint>? inputs = null) : IBoard
{
    private volatile uint _levels;

    public List<(long Cycle, uint Levels)> Edges { get; } = [];

    public uint Levels => _levels;

    public Action<uint>? OnDrive { get; set; }

    public void Drive(long cycle, uint levels)
    {
        _levels = levels;
        Edges.Add((cycle, levels));
        OnDrive?.Invoke(levels);
    }

    public uint Sense(long cycle) => inputs?.Invoke(cycle) ?? 0;
}
