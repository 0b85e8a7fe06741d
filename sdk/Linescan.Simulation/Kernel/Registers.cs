using Linescan.Simulation.Pio;
using static Linescan.Simulation.Kernel.LinuxError;

namespace Linescan.Simulation.Kernel;

/// <summary>The block's registers as READ_HW and WRITE_HW reach them. One that is not modelled gives EIO.</summary>
internal sealed unsafe class Registers(PioBlock block, DmaEngine dma)
{
    private const uint Base = 0xF000_0000;
    private const uint Control = 0x00,
        FifoStatus = 0x04,
        FifoDebug = 0x08,
        Irq = 0x34,
        IrqForce = 0x38,
        SyncBypass = 0x3C,
        PadOut = 0x40,
        PadEnable = 0x44;
    private const uint FirstMachine = 0xCC,
        MachineStride = 0x20;
    private const uint LongestRead = 124,
        LongestWrite = 128;

    public int Read(uint address, uint bytes, nint data)
    {
        if (bytes > LongestRead || data == 0)
        {
            return -EINVAL;
        }

        for (uint offset = 0; offset + 4 <= bytes; offset += 4)
        {
            if (ReadOne(address - Base + offset) is not { } value)
            {
                return -EIO;
            }

            *(uint*)((byte*)data + offset) = value;
        }

        return (int)bytes;
    }

    public int Write(uint address, uint bytes, nint data)
    {
        if (data == 0)
        {
            return -EFAULT;
        }

        for (uint offset = 0; offset + 4 <= Math.Min(bytes, LongestWrite); offset += 4)
        {
            if (!TryWriteOne(address - Base + offset, *(uint*)((byte*)data + offset)))
            {
                return -EIO;
            }
        }

        return 0;
    }

    private static uint Bit(bool value, int position) => value ? 1u << position : 0;

    private uint? ReadOne(uint offset) =>
        offset switch
        {
            Control => Gather(static machine => Bit(machine.Enabled, 0)),
            FifoStatus => Gather(static machine =>
                Bit(machine.Rx.IsFull, 0)
                | Bit(machine.Rx.IsEmpty, 8)
                | Bit(machine.Tx.IsFull, 16)
                | Bit(machine.Tx.IsEmpty, 24)
            ),
            FifoDebug => Gather(static machine => (uint)machine.Events),
            Irq => (uint)block.Flags.Visible,
            SyncBypass => block.Gpio.SynchroniserBypass,
            PadOut => (uint)block.Gpio.Latch,
            PadEnable => (uint)(block.Gpio.Latch >> 32),
            >= FirstMachine and < FirstMachine + (PioBlock.MachineCount * MachineStride) => ReadMachine(
                block.Machines[(int)((offset - FirstMachine) / MachineStride)],
                (offset - FirstMachine) % MachineStride
            ),
            _ => null,
        };

    private uint? ReadMachine(StateMachine machine, uint offset) =>
        offset switch
        {
            0x00 => machine.Config.ClockDivider,
            0x04 => machine.Config.ExecControl | Bit(machine.RunsInjected && machine.Stall != Stall.None, 31),
            0x08 => machine.Config.ShiftControl,
            0x0C => (uint)machine.Pc,
            0x14 => machine.Config.PinControl,
            0x18 or 0x1C => dma.GetControl(machine.Index, isTx: offset == 0x18),
            _ => null,
        };

    private bool TryWriteOne(uint offset, uint value)
    {
        switch (offset)
        {
            case FifoDebug:
                foreach (var machine in block.Machines)
                {
                    machine.ClearEvents((FifoEvents)(value >> machine.Index));
                }

                return true;
            case Irq:
                block.Flags.Clear((int)value);
                return true;
            case IrqForce:
                block.Flags.Raise((int)value);
                return true;
            case SyncBypass:
                block.Gpio.SynchroniserBypass = value;
                return true;
            default:
                return false;
        }
    }

    private uint Gather(Func<StateMachine, uint> bitsOfMachineZero)
    {
        uint value = 0;
        foreach (var machine in block.Machines)
        {
            value |= bitsOfMachineZero(machine) << machine.Index;
        }

        return value;
    }
}
