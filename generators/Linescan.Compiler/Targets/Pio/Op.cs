namespace Linescan.Compiler.Targets.Pio;

/// <summary>A register or the pins, as a source or destination. The values are the PIO's own codes.</summary>
internal enum Operand
{
    Pins = 0,
    X = 1,
    Y = 2,
    Null = 3,
    Isr = 6,
    Osr = 7,
}

internal enum Condition
{
    Always = 0,
    XCountsDown = 2,
    YCountsDown = 4,
    OsrNotEmpty = 7,
}

/// <summary>
/// The IRQ flags between the machines. Flags 0 to 3 are left alone, since they can interrupt the host.
/// </summary>
internal enum Flag
{
    ReadoutDone = 4,
    Go = 5,
    Pixel = 6,
    Trigger = 7,
}

/// <summary>An instruction without its delay and side-set. A jump names its target by label.</summary>
internal readonly record struct Op(int Bits, string? Target = null)
{
    public static readonly Op Nop = Move(Operand.Y, Operand.Y);

    public static readonly Op DiscardBit = new(0x6061);

    public static readonly Op Pull = new(0x80A0);

    public bool WritesPins => (Bits & ~31) == OutToPins(0).Bits;

    /// <summary>For an instruction on a flag: the same with the machine's number added to the flag's.</summary>
    public Op Relative => this with { Bits = Bits | 0x10 };

    public static Op Jump(Condition condition, string target) => new((int)condition << 5, target);

    public static Op Wait(Flag flag) => new(0x20C0 | (int)flag);

    /// <summary>Waits for as long as a flag is raised, and leaves it as it is.</summary>
    public static Op WaitWhile(Flag flag) => new(0x2040 | (int)flag);

    public static Op Lower(Flag flag) => new(0xC040 | (int)flag);

    public static Op WaitForGpio(int gpio, bool high) => new(0x2000 | (high ? 0x80 : 0) | gpio);

    public static Op In(Operand source, int bits) => new(0x4000 | ((int)source << 5) | (bits & 31));

    public static Op Out(Operand to, int bits) => new(0x6000 | ((int)to << 5) | (bits & 31));

    public static Op OutToPins(int bits) => Out(Operand.Pins, bits);

    public static Op Move(Operand to, Operand from, bool inverted = false) =>
        new(0xA000 | ((int)to << 5) | (inverted ? 0x08 : 0) | (int)from);

    public static Op Mirror(Operand register) => new(Move(register, register).Bits | 0x10);

    public static Op Raise(Flag flag) => new(0xC000 | (int)flag);

    public static Op Set(Operand to, int value) => new(0xE000 | ((int)to << 5) | value);

    public static Op SetPins(GpioWindow window, uint levels) => Set(Operand.Pins, window.ValueOf(levels));
}

/// <summary>An instruction, the ticks it lasts, and the GPIO levels from which its side-set is taken.</summary>
internal sealed record Instruction(Op Op, int Ticks, uint Levels, string? Label = null);
