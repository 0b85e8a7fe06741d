namespace Linescan.Simulation.Pio;

/// <summary>
/// A loop on X or Y that only writes fixed levels and reads pins, so that nothing it reads can change its edges.
/// </summary>
/// <param name="Duration">One turn, in 256ths of a cycle. It is whole cycles.</param>
/// <param name="Reads">The bits that each of its IN instructions takes.</param>
internal sealed record CountedLoop(long Duration, byte[] Reads)
{
    public long Cycles => Duration >> MachineClock.FractionBits;

    /// <summary>The bits that any read takes, from the first input pin on.</summary>
    public uint ReadMask { get; } = (uint)((1UL << Reads.DefaultIfEmpty().Max()) - 1);

    /// <summary>The loop that the instruction at an address closes, if it is of this kind.</summary>
    public static CountedLoop? ClosedAt(int address, Instruction[] code)
    {
        if (code[address].Shortcut != Shortcut.CountDown)
        {
            return null;
        }

        List<Instruction> turn = [code[address]];
        for (int at = code[address].Operand; at != address; at = code[at].Next)
        {
            if (code[at].Shortcut is not (Shortcut.PinsOnly or Shortcut.InPins) || turn.Count == PioBlock.MemorySize)
            {
                return null;
            }

            turn.Add(code[at]);
        }

        long duration = turn.Sum(instruction => instruction.Duration);
        bool setsDirections = turn.Exists(instruction => instruction.Pins.Mask > uint.MaxValue);
        return setsDirections || duration % (1 << MachineClock.FractionBits) != 0
            ? null
            : new CountedLoop(
                duration,
                [
                    .. turn.Where(instruction => instruction.Shortcut == Shortcut.InPins)
                        .Select(instruction => instruction.BitCount),
                ]
            );
    }
}
