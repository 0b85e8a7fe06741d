using System.Numerics;
using Linescan.Simulation.Pio;
using static Linescan.Simulation.Kernel.LinuxError;

namespace Linescan.Simulation.Kernel;

/// <summary>
/// The calls on state machines and pins, which the driver passes on to the RP1's firmware. Its source is not public, so
/// they do what the Pico SDK's functions of the same names do, and a refusal is -1, which a caller sees as EPERM.
/// </summary>
internal sealed class Firmware(PioBlock block, VirtualTime time, DmaEngine dma)
{
    private const int AllMachines = (1 << PioBlock.MachineCount) - 1;
    private const int PioFunction = 7;
    private const int MilliampsAtReset = 4;

    private static readonly int[] DriveSteps = [2, 4, 8, 12];

    private int _claimed;

    /// <summary>Each pad's drive strength. It stays from one program to the next, and changes no edge here.</summary>
    public int[] DriveMilliamps { get; } = [.. Enumerable.Repeat(MilliampsAtReset, Gpio.Count)];

    public int Claim(Client client, int mask)
    {
        int firstFree = BitOperations.TrailingZeroCount(~_claimed);
        int wanted = mask == 0 ? 1 << firstFree : mask;
        if (wanted > AllMachines || (wanted & _claimed) != 0)
        {
            return -EPERM;
        }

        _claimed |= wanted;
        client.Machines |= wanted;
        return mask == 0 ? firstFree : 0;
    }

    public int Unclaim(Client client, int mask)
    {
        _claimed &= ~mask;
        client.Machines &= ~mask;
        return 0;
    }

    public int IsClaimed(int mask) => (_claimed & mask) != 0 ? 1 : 0;

    public int OnMachines(PioCall call, int mask, bool enable)
    {
        if (mask > AllMachines)
        {
            return -EPERM;
        }

        foreach (var machine in block.Machines)
        {
            if (((mask >> machine.Index) & 1) == 0)
            {
                continue;
            }

            if (call is PioCall.Restart)
            {
                machine.Restart(block.Cycle);
            }

            if (call is PioCall.ClkdivRestart or PioCall.EnableSync)
            {
                machine.RestartDivider(block.Cycle);
            }

            if (call is PioCall.SetEnabled or PioCall.EnableSync)
            {
                machine.SetEnabled(enable || call is PioCall.EnableSync, block.Cycle);
            }
        }

        return 0;
    }

    public int OnMachine(Client client, PioCall call, Argument argument)
    {
        if (argument.U16(0) >= PioBlock.MachineCount)
        {
            return -EPERM;
        }

        var machine = block.Machines[argument.U16(0)];
        bool option = argument.U8(2) != 0;
        switch (call)
        {
            case PioCall.Init:
                Initialise(machine, argument);
                return 0;
            case PioCall.SetConfig:
                machine.Configure(ConfigOf(argument), block.Cycle);
                return 0;
            case PioCall.SetClkdiv:
                machine.Configure(
                    machine.Config with
                    {
                        ClockDivider = ((uint)argument.U16(2) << 16) | ((uint)argument.U8(4) << 8),
                    },
                    block.Cycle
                );
                return 0;
            case PioCall.Exec:
                block.Execute(machine.Index, argument.U16(2));
                return argument.U8(4) == 0 ? 0 : time.Await(client, machine, static machine => !machine.RunsInjected);
            case PioCall.ClearFifos:
                machine.Rx.Clear();
                machine.Tx.Clear();
                return 0;
            case PioCall.DrainTx:
                machine.Tx.Clear();
                return 0;
            case PioCall.SetPins or PioCall.SetPindirs:
                block.WritePins(
                    PinWrite.Masked(argument.U32(8), argument.U32(4), directions: call == PioCall.SetPindirs)
                );
                return 0;
            case PioCall.Put:
                return Put(client, machine, argument.U32(4), blocking: option);
            case PioCall.Get:
                return Get(client, machine, argument, blocking: option);
            case PioCall.SetDmactrl:
                dma.SetControl(machine.Index, isTx: option, argument.U32(4));
                return 0;
            case PioCall.GetDmactrl:
                argument.U32(4) = dma.GetControl(machine.Index, isTx: option);
                return 8;
            default:
                return ReportFifo(option ? machine.Tx : machine.Rx, argument);
        }
    }

    public int OnPin(PioCall call, int pin, int value)
    {
        if (pin >= Gpio.Count)
        {
            return -EPERM;
        }

        // Pulls are accepted and change nothing: the board alone sets the level of an input.
        switch (call)
        {
            case PioCall.GpioInit or PioCall.GpioSetFunction:
                block.Gpio.Select(1u << pin, call == PioCall.GpioSetFunction && value == PioFunction, block.Cycle);
                break;
            case PioCall.GpioSetOutover or PioCall.GpioSetOeover:
                block.Gpio.OverrideOutput(
                    pin,
                    direction: call == PioCall.GpioSetOeover,
                    (PadOverride)(value & 3),
                    block.Cycle
                );
                break;
            case PioCall.GpioSetInover:
                block.Gpio.OverrideInput(pin, (PadOverride)(value & 3));
                break;
            case PioCall.GpioSetDriveStrength:
                DriveMilliamps[pin] = DriveSteps[value & 3];
                break;
            case PioCall.GpioSetInputEnabled:
                block.Gpio.EnableInputs(1u << pin, value != 0);
                break;
        }

        return 0;
    }

    private static MachineConfig ConfigOf(Argument argument) =>
        new(argument.U32(4), argument.U32(8), argument.U32(12), argument.U32(16));

    private static int ReportFifo(Fifo fifo, Argument argument)
    {
        argument.U16(4) = (ushort)fifo.Count;
        argument.U8(6) = (byte)(fifo.IsEmpty ? 1 : 0);
        argument.U8(7) = (byte)(fifo.IsFull ? 1 : 0);
        return 8;
    }

    private void Initialise(StateMachine machine, Argument argument)
    {
        machine.SetEnabled(false, block.Cycle);
        machine.Configure(ConfigOf(argument), block.Cycle);
        machine.Rx.Clear();
        machine.Tx.Clear();
        machine.Events = FifoEvents.None;
        machine.Restart(block.Cycle);
        machine.RestartDivider(block.Cycle);

        // The program counter is set by an executed JMP, whose side-set bits are zero and do reach the pins.
        block.Execute(machine.Index, (ushort)(argument.U16(2) & 31));
    }

    private int Put(Client client, StateMachine machine, uint word, bool blocking)
    {
        int result = blocking ? time.Await(client, machine.Tx, static fifo => !fifo.IsFull) : 0;
        if (result == 0)
        {
            machine.Put(word);
        }

        return result;
    }

    private int Get(Client client, StateMachine machine, Argument argument, bool blocking)
    {
        int result = blocking ? time.Await(client, machine.Rx, static fifo => !fifo.IsEmpty) : 0;
        if (result < 0)
        {
            return result;
        }

        argument.U32(4) = machine.Get();
        return 8;
    }
}
