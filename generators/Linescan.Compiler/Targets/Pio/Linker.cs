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
        var flags = new[] { Flag.ReadoutDone, Flag.Go, Flag.Pixel, Flag.Trigger }
            .Where(flag => ops.Contains(Op.Raise(flag)) || ops.Contains(Op.Raise(flag).Relative) || ops.Contains(Op.Wait(flag)));
        return new PioProgram(words, registers, (byte)flags.Sum(flag => 1 << (int)flag));
    }

    private static ushort Encode(MachineCode machine, Instruction instruction, int origin)
    {
        var target = instruction.Op.Target is { } label ? origin + machine.Instructions.FindIndex(candidate => candidate.Label == label) : 0;
        var sideAndDelay = (machine.Side.ValueOf(instruction.Levels) * machine.LongestInstruction) + instruction.Ticks - 1;
        return (ushort)(instruction.Op.Bits | (sideAndDelay << 8) | target);
    }

    private static PioMachine Configure(MachineCode machine, int origin)
    {
        uint Start(Operand register) => machine.Registers.TryGetValue(register, out var value) ? value : 0;
        var wrap = ((origin + (machine.WrapAfter ?? (machine.Instructions.Count - 1))) << 12) | ((origin + machine.WrapTarget) << 7);
        var shift = ShiftBothRight | (uint)((machine.OutBits & 31) << 25) | (machine.InBase is null ? 0 : JoinReceiveFifo | AutoPush) | (machine.IsFed ? JoinTransmitFifo : 0);
        var pins = (machine.Side.Count << 29) | (machine.SetWindow.Count << 26) | (machine.OutWindow.Count << 20) | ((machine.InBase ?? 0) << 15)
            | (machine.Side.Base << 10) | (machine.SetWindow.Base << 5) | machine.OutWindow.Base;
        return new PioMachine(origin + machine.Entry, (uint)machine.Divider << 16, (uint)wrap, shift, (uint)pins, Start(Operand.X), Start(Operand.Y), Start(Operand.Isr), Start(Operand.Osr));
    }
}
