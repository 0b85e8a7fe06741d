namespace Linescan.Tests.Simulation.Pio;

/// <summary>Encodes PIO instructions as the RP2040 datasheet's section 3.4 lays them out.</summary>
internal static class Asm
{
    // Sources and destinations.
    public const int Pins = 0,
        X = 1,
        Y = 2,
        Null = 3,
        PinDirs = 4,
        MovExec = 4,
        Pc = 5,
        Status = 5,
        Isr = 6,
        Osr = 7,
        OutExec = 7;

    // Conditions of a jump.
    public const int XZero = 1,
        XDecrement = 2,
        YZero = 3,
        YDecrement = 4,
        XNotY = 5,
        PinHigh = 6,
        OsrNotEmpty = 7;

    public const int Invert = 1,
        Reverse = 2;

    /// <summary>Added to a flag's number, counts it from the machine's own.</summary>
    public const int Relative = 16;

    public static ushort Nop => Mov(Y, Y);

    public static ushort Jmp(int address, int condition = 0) => Word(0, condition, address);

    public static ushort WaitGpio(int level, int gpio) => Word(1, level << 2, gpio);

    public static ushort WaitPin(int level, int pin) => Word(1, (level << 2) | 1, pin);

    public static ushort WaitIrq(int level, int flag) => Word(1, (level << 2) | 2, flag);

    public static ushort In(int source, int bits) => Word(2, source, bits & 31);

    public static ushort Out(int destination, int bits) => Word(3, destination, bits & 31);

    public static ushort Push(bool block = true, bool ifFull = false) => Word(4, (ifFull ? 2 : 0) | (block ? 1 : 0), 0);

    public static ushort Pull(bool block = true, bool ifEmpty = false) =>
        Word(4, 4 | (ifEmpty ? 2 : 0) | (block ? 1 : 0), 0);

    public static ushort Mov(int destination, int source, int operation = 0) =>
        Word(5, destination, (operation << 3) | source);

    public static ushort Irq(int flag, bool wait = false) => Word(6, wait ? 1 : 0, flag);

    public static ushort IrqClear(int flag) => Word(6, 2, flag);

    public static ushort Set(int destination, int value) => Word(7, destination, value);

    public static ushort Delay(this ushort word, int ticks) => (ushort)(word | (ticks << 8));

    /// <summary>Fills the side-set field, whose width includes the enable bit if there is one.</summary>
    public static ushort Side(this ushort word, int value, int width = 1) => (ushort)(word | (value << (13 - width)));

    private static ushort Word(int opcode, int selector, int operand) =>
        (ushort)((opcode << 13) | (selector << 5) | operand);
}
