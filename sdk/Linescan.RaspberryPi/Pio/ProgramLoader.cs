using Linescan.Programs;
using Linescan.RaspberryPi.Kernel;

namespace Linescan.RaspberryPi.Pio;

/// <summary>Puts a program into the instruction memory, and its machines into their starting state.</summary>
internal static class ProgramLoader
{
    private const uint AnyOrigin = 0xFFFF;
    private const uint PlainDivider = 0x0001_0000;
    private const uint PlainExecControl = 0x0001_F000;
    private const uint PlainShiftControl = 0x000C_0000;
    private const int WrapTopShift = 12;
    private const int WrapBottomShift = 7;

    private const uint Pull = 0x80A0;
    private const uint MoveOsrToX = 0xA027;
    private const uint MoveOsrToY = 0xA047;
    private const uint MoveOsrToIsr = 0xA0C7;
    private const uint ClearFlag = 0xC040;

    public static void Load(PioFile file, PioProgram program, IReadOnlyList<int> machines)
    {
        if (machines[^1] != machines.Count - 1 && program.Instructions.Any(UsesRelativeFlag))
        {
            throw PioErrors.FirstMachinesBusy(file.Path);
        }

        int origin = AddInstructions(file, program.Instructions);
        for (int index = 0; index < machines.Count; index++)
        {
            var (machine, start) = (machines[index], program.Machines[index]);

            // The real configuration comes last: with it, executed instructions would side-set pins, and there may be
            // no TX FIFO.
            Reset(file, machine, origin + start.Entry);
            LoadRegisters(file, machine, start);
            if (index == 0)
            {
                ClearFlags(file, machine, program.Flags);
            }

            uint execControl = MoveAddress(
                MoveAddress(start.ExecControl, WrapTopShift, origin),
                WrapBottomShift,
                origin
            );
            file.Call(
                PioRequest.SetConfig,
                (uint)machine,
                start.ClockDivider,
                execControl,
                start.ShiftControl,
                start.PinControl
            );

            // Joining the FIFOs empties them, so these words come last.
            foreach (uint word in start.Fifo)
            {
                file.Call(PioRequest.Put, (uint)machine, word);
            }
        }
    }

    /// <summary>Stops a machine, empties its FIFOs, and gives it a configuration that touches no pin.</summary>
    public static void Reset(PioFile file, int machine, int entry = 0) =>
        file.Call(
            PioRequest.Initialise,
            PioFile.Pair(machine, (uint)entry),
            PlainDivider,
            PlainExecControl,
            PlainShiftControl,
            0
        );

    private static int AddInstructions(PioFile file, IReadOnlyList<ushort> instructions)
    {
        uint[] words = new uint[PioRequest.AddProgram.Size / sizeof(uint)];
        for (int index = 0; index < instructions.Count; index++)
        {
            words[1 + (index / 2)] |= (uint)instructions[index] << (16 * (index % 2));
        }

        // Away from origin 0 the firmware moves JMP targets, but it cannot move addresses that are held as data.
        uint[] origins = instructions.Any(WritesProgramCounter) ? [0] : [0, AnyOrigin];
        foreach (uint origin in origins)
        {
            words[0] = PioFile.Pair(instructions.Count, origin);
            int result = file.Try(PioRequest.AddProgram, words);
            if (result >= 0 || !PioErrors.MeansFirmwareDeclined(-result))
            {
                file.Check(PioRequest.AddProgram, result);
                return result;
            }
        }

        throw PioErrors.MemoryBusy(file.Path, instructions.Count);
    }

    private static void LoadRegisters(PioFile file, int machine, PioMachine start)
    {
        foreach (var (value, move) in new[] { (start.X, MoveOsrToX), (start.Y, MoveOsrToY), (start.Isr, MoveOsrToIsr) })
        {
            LoadOsr(file, machine, value);
            Execute(file, machine, move);
        }

        LoadOsr(file, machine, start.Osr);
    }

    private static void LoadOsr(PioFile file, int machine, uint value)
    {
        file.Call(PioRequest.Put, (uint)machine, value);
        Execute(file, machine, Pull);
    }

    private static void ClearFlags(PioFile file, int machine, byte flags)
    {
        foreach (int flag in Bits.Of(flags))
        {
            Execute(file, machine, ClearFlag | (uint)flag);
        }
    }

    private static void Execute(PioFile file, int machine, uint instruction) =>
        file.Call(PioRequest.Execute, PioFile.Pair(machine, instruction));

    private static uint MoveAddress(uint register, int shift, int origin) =>
        (register & ~(31u << shift)) | ((((register >> shift) + (uint)origin) & 31) << shift);

    // OUT PC or MOV PC.
    private static bool WritesProgramCounter(ushort word) => (word & 0xE0E0) is 0x60A0 or 0xA0A0;

    // IRQ or WAIT IRQ with the "rel" bit.
    public static bool UsesRelativeFlag(ushort word) => (word & 0xE010) == 0xC010 || (word & 0xE070) == 0x2050;
}
