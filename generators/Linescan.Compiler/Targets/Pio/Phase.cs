using Linescan.Compiler.Planning;

namespace Linescan.Compiler.Targets.Pio;

/// <summary>A stretch of the sequencer's time with one set of GPIO levels.</summary>
internal sealed record Phase(uint Levels, long Ticks)
{
    /// <summary>
    /// An instruction that must open the phase. Only side-set can then change the levels, unless it writes the pins
    /// itself.
    /// </summary>
    public Op? First { get; init; }

    /// <summary>An instruction that must close the phase.</summary>
    public Op? Last { get; init; }

    public string? Label { get; init; }

    /// <summary>Whether another machine is clocking pixels meanwhile.</summary>
    public bool DuringReadout { get; init; }

    /// <summary>Whether it is a step of the transfer itself, and not of a shutter before it.</summary>
    public bool InTransfer { get; init; }

    public bool IsEntry { get; init; }

    public bool IsWrapTarget { get; init; }

    /// <summary>Whether the sequencer goes back to the wrap target after this phase, although more follow.</summary>
    public bool Wraps { get; init; }
}

/// <summary>What the sequencer does in one line, before instructions are chosen for it.</summary>
internal sealed record Sequence(LinePlan Plan, IReadOnlyList<Phase> Phases)
{
    /// <summary>The ticks by which the readout may report its end late, with no effect on the next transfer.</summary>
    public long LinkSlackTicks { get; init; }

    /// <summary>The ticks by which the transfer comes later in the line than its schedule says.</summary>
    public long TransferDelay { get; init; }

    /// <summary>Registers that the phases' own instructions use, and what they hold at the start.</summary>
    public IReadOnlyDictionary<Operand, uint> Registers { get; init; } = new Dictionary<Operand, uint>();

    /// <summary>What keeps the pixel clocks running while there is nothing to read, if anything.</summary>
    public Sweep? Sweep { get; init; }

    /// <summary>The GPIOs that a table of passes writes, and the bits in that table.</summary>
    public (GpioWindow Window, int Bits) Table { get; init; } = (default, 32);
}
