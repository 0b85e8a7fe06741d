namespace Linescan.Compiler.Targets.Pio;

/// <summary>
/// One state machine's instructions and set-up, before they are given a place in the instruction memory.
/// </summary>
internal sealed class MachineCode(string name, string purpose, int divider, GpioWindow side = default)
{
    public string Name { get; } = name;

    public string Purpose { get; } = purpose;

    public int Divider { get; } = divider;

    public GpioWindow Side { get; } = side;

    public GpioWindow SetWindow { get; set; }

    public GpioWindow OutWindow { get; set; }

    public int? InBase { get; set; }

    /// <summary>Whether it takes words from a TX FIFO of double length.</summary>
    public bool IsFed { get; set; }

    /// <summary>The bits after which the output shift register counts as empty.</summary>
    public int OutBits { get; set; } = 32;

    public List<Instruction> Instructions { get; } = [];

    public int Entry { get; set; }

    /// <summary>
    /// Where the machine goes on after its last instruction. Below 0, it lies in the code of the machine before.
    /// </summary>
    public int WrapTarget { get; set; }

    /// <summary>
    /// The instruction after which the machine goes back to <see cref="WrapTarget"/>, if not the last.
    /// </summary>
    public int? WrapAfter { get; set; }

    public Dictionary<Operand, uint> Registers { get; } = [];

    /// <summary>Side-set and delay share five bits.</summary>
    public int LongestInstruction => 32 >> Side.Count;

    /// <summary>Adds an instruction, and as many nops as it takes to fill its time.</summary>
    public void Add(Op op, long ticks, uint levels = 0, string? label = null)
    {
        for (; ticks > 0; ticks -= LongestInstruction, op = Op.Nop, label = null)
        {
            Instructions.Add(new Instruction(op, (int)Math.Min(ticks, LongestInstruction), levels, label));
        }
    }
}

internal static class MachineCodes
{
    public static int InstructionCount(this IEnumerable<MachineCode> machines) =>
        machines.Sum(machine => machine.Instructions.Count);
}
