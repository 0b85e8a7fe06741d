namespace Linescan.Simulation.Pio;

internal enum Opcode : byte
{
    Jmp,
    Wait,
    In,
    Out,
    PushPull,
    Mov,
    Irq,
    Set,
}

/// <summary>The kinds of instruction that pixel loops are made of, which skip the general interpreter.</summary>
internal enum Shortcut : byte
{
    None,

    /// <summary>Nothing but a fixed pin write and a fixed successor: SET PINS, a no-op or a plain jump.</summary>
    PinsOnly,
    InPins,
    CountDown,

    /// <summary>Its own successor until a counter runs out, or for ever.</summary>
    SelfLoop,
}

/// <summary>An instruction word, decoded for one address and one machine's configuration.</summary>
internal readonly struct Instruction
{
    public const int XDecrement = 2;
    public const int YDecrement = 4;

    /// <param name="word">The encoding.</param>
    /// <param name="address">Where it stands.</param>
    /// <param name="next">Where to go on unless it jumps.</param>
    /// <param name="config">The machine that will run it.</param>
    public Instruction(ushort word, int address, int next, MachineConfig config)
    {
        Opcode = (Opcode)(word >> 13);
        Selector = (byte)((word >> 5) & 7);
        Operand = (byte)(word & 31);
        BitCount = (byte)MachineConfig.BitCount(Operand);

        int delayBits = 5 - config.SideSetCount;
        Duration = (1 + ((word >> 8) & ((1 << delayBits) - 1))) * config.Tick;
        Pins = SideSet(word, delayBits, config);

        bool setsPins = Opcode == Opcode.Set && Selector is 0 or 4;
        if (setsPins)
        {
            Pins = PinWrite.Range(config.SetBase, config.SetCount, Operand, directions: Selector == 4).Then(Pins);
        }

        bool alwaysJumps = Opcode == Opcode.Jmp && Selector == 0;
        bool copiesToItself = Opcode == Opcode.Mov && Selector is 1 or 2 && Operand == Selector;
        Next = alwaysJumps ? Operand : (byte)next;
        Shortcut = (Opcode, Selector) switch
        {
            _ when setsPins || alwaysJumps || copiesToItself => Next == address ? Shortcut.SelfLoop : Shortcut.PinsOnly,
            (Opcode.Jmp, XDecrement or YDecrement) when Operand == address => Shortcut.SelfLoop,
            (Opcode.Jmp, XDecrement or YDecrement) => Shortcut.CountDown,
            (Opcode.In, 0) => Shortcut.InPins,
            _ => Shortcut.None,
        };
    }

    /// <summary>The side-set, together with what a SET writes to pins.</summary>
    public PinWrite Pins { get; }

    /// <summary>One tick and the delay, in 256ths of a system cycle.</summary>
    public long Duration { get; }

    public Opcode Opcode { get; }

    public Shortcut Shortcut { get; }

    /// <summary>Bits 7 to 5: the condition, source, destination or options.</summary>
    public byte Selector { get; }

    /// <summary>Bits 4 to 0: the address, index, count or value.</summary>
    public byte Operand { get; }

    public byte BitCount { get; }

    public byte Next { get; }

    private static PinWrite SideSet(ushort word, int delayBits, MachineConfig config)
    {
        if (config.SideSetCount == 0 || (config.SideSetIsOptional && (word & 0x1000) == 0))
        {
            return default;
        }

        int count = config.SideSetCount - (config.SideSetIsOptional ? 1 : 0);
        return PinWrite.Range(config.SideSetBase, count, (uint)word >> (8 + delayBits), config.SideSetsDirections);
    }
}
