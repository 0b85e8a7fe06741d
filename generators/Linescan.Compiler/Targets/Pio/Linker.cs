using Linescan.Programs;

namespace Linescan.Compiler.Targets.Pio;

/// <summary>Lays the machines' instructions one after another, and encodes them and the machines' registers.</summary>
internal static class Linker
{
    private const uint JoinReceiveFifo = 1u << 31;
    private const uint JoinTransmitFifo = 1u << 30;
    private const uint ShiftBothRight = 3u << 18;
    private const uint AutoPush = 1u << 16;

    public static PioProgram Link(IReadOnlyList<MachineCode> machines)
    {
        var (words, registers) = (new List<ushort>(), new List<PioMachine>());
        foreach (var machine in machines)
        {
            var origin = words.Count;
            words.AddRange(machine.Instructions.Select(instruction => Encode(machine, instruction, origin)));
            registers.Add(Configure(machine, origin));
        }

        var ops = machines.SelectMany(machine => machine.Instructions).Select(instruction => instruction.Op).ToList();
        var flags = new[] { Flag.ReadoutDone, Flag.Go, Flag.Pixel, Flag.Trigger }.Where(flag =>
            ops.Contains(Op.Raise(flag)) || ops.Contains(Op.Raise(flag).Relative) || ops.Contains(Op.Wait(flag))
        );
        return new PioProgram(words, registers, (byte)flags.Sum(flag => 1 << (int)flag));
    }

    private static ushort Encode(MachineCode machine, Instruction instruction, int origin)
    {
        var target = instruction.Op.Target is { } label
            ? origin + machine.Instructions.FindIndex(candidate => candidate.Label == label)
            : 0;
        var sideAndDelay =
            (machine.Side.ValueOf(instruction.Levels) * machine.LongestInstruction) + instruction.Ticks - 1;
        return (ushort)(instruction.Op.Bits | (sideAndDelay << 8) | target);
    }

    /// <summary>The fields lie as in the RP2040 datasheet's EXECCTRL, SHIFTCTRL and PINCTRL registers.</summary>
    private static PioMachine Configure(MachineCode machine, int origin)
    {
        uint Start(Operand register) => machine.Registers.TryGetValue(register, out var value) ? value : 0;
        var wrapTop = origin + (machine.WrapAfter ?? (machine.Instructions.Count - 1));
        var wrapBottom = origin + machine.WrapTarget;
        var execControl = (wrapTop << 12) | (wrapBottom << 7);

        // A threshold of 32 bits is written as 0.
        var pullThreshold = (uint)(machine.OutBits % 32) << 25;
        var receiving = machine.InBase is null ? 0 : JoinReceiveFifo | AutoPush;
        var shiftControl = ShiftBothRight | pullThreshold | receiving | (machine.IsFed ? JoinTransmitFifo : 0);

        var pinCounts = (machine.Side.Count << 29) | (machine.SetWindow.Count << 26) | (machine.OutWindow.Count << 20);
        var pinBases =
            ((machine.InBase ?? 0) << 15)
            | (machine.Side.Base << 10)
            | (machine.SetWindow.Base << 5)
            | machine.OutWindow.Base;
        return new PioMachine(
            origin + machine.Entry,
            ClockDivider: (uint)machine.Divider << 16,
            (uint)execControl,
            shiftControl,
            PinControl: (uint)(pinCounts | pinBases),
            Start(Operand.X),
            Start(Operand.Y),
            Start(Operand.Isr),
            Start(Operand.Osr)
        );
    }
}
