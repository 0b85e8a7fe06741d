using System.Buffers.Binary;

namespace Linescan.Simulation.Pio;

// What each instruction does. Those that move bits through the shift registers are in StateMachine.Shifting.cs.
internal sealed partial class StateMachine
{
    private int _successor;
    private ushort? _toExecute;

    /// <summary>Tries the current instruction once, and gives the time until the machine may act again.</summary>
    private long Attempt(long cycle)
    {
        ref readonly var instruction = ref _code[_slot];
        bool isRetry = Stall != Stall.None;
        _successor = instruction.Next;
        Stall = instruction.Opcode switch
        {
            Opcode.Jmp => Jump(instruction, cycle),
            Opcode.Wait => Wait(instruction, cycle),
            Opcode.In => In(instruction, cycle),
            Opcode.Out => Out(instruction),
            Opcode.PushPull => PushOrPull(instruction),
            Opcode.Mov => Move(instruction, cycle),
            Opcode.Irq => Signal(instruction, isRetry),
            _ => Set(instruction),
        };

        // Side-set comes last, so it beats OUT and MOV. A stalled instruction repeats it on every tick
        // (raspberrypi/pico-feedback#185).
        gpio.Write(instruction.Pins);

        if (Stall != Stall.None)
        {
            return _clock.Tick;
        }

        if (_toExecute is { } word)
        {
            _toExecute = null;
            Inject(word, _successor);
            return _clock.Tick;
        }

        _slot = _successor;
        return instruction.Duration;
    }

    private Stall Jump(in Instruction instruction, long cycle)
    {
        bool taken = instruction.Selector switch
        {
            0 => true,
            1 => X == 0,
            Instruction.XDecrement => X-- != 0,
            3 => Y == 0,
            Instruction.YDecrement => Y-- != 0,
            5 => X != Y,
            6 => IsHigh(_config.JumpPin, cycle),
            _ => !OsrIsEmpty,
        };
        _successor = taken ? instruction.Operand : _successor;
        return Stall.None;
    }

    private Stall Wait(in Instruction instruction, long cycle)
    {
        bool wanted = (instruction.Selector & 4) != 0;
        int source = instruction.Selector & 3;
        if (source == 2)
        {
            int flag = FlagMask(instruction.Operand);
            if (((flags.Visible & flag) != 0) != wanted)
            {
                return Stall.Flag;
            }

            flags.Clear(wanted ? flag : 0);
            return Stall.None;
        }

        int pin = (instruction.Operand + (source == 1 ? _config.InBase : 0)) % 32;
        return IsHigh(pin, cycle) == wanted ? Stall.None
            : gpio.IsSteady(pin, cycle) ? Stall.OwnPad
            : Stall.NextTick;
    }

    private Stall Signal(in Instruction instruction, bool isRetry)
    {
        int flag = FlagMask(instruction.Operand);
        if ((instruction.Selector & 2) != 0)
        {
            flags.Clear(flag);
            return Stall.None;
        }

        if (isRetry)
        {
            return (flags.Visible & flag) != 0 ? Stall.Flag : Stall.None;
        }

        flags.Raise(flag);
        return (instruction.Selector & 1) != 0 ? Stall.Flag : Stall.None;
    }

    private Stall Move(in Instruction instruction, long cycle)
    {
        uint value = Source(instruction.Operand & 7, cycle);
        value = (instruction.Operand >> 3) switch
        {
            1 => ~value,
            2 => Reverse(value),
            _ => value,
        };
        switch (instruction.Selector)
        {
            case 4:
                _toExecute = (ushort)value;
                break;
            case 6:
                (Isr, IsrCount) = (value, 0);
                break;
            case 7:
                (Osr, OsrCount) = (value, 0);
                break;
            default:
                Store(instruction.Selector, value);
                break;
        }

        return Stall.None;
    }

    private Stall Set(in Instruction instruction)
    {
        // Writes to pins are part of Instruction.Pins.
        if (instruction.Selector is 1 or 2)
        {
            Store(instruction.Selector, instruction.Operand);
        }

        return Stall.None;
    }

    private uint Source(int source, long cycle) =>
        source switch
        {
            0 => ReadPins(cycle),
            1 => X,
            2 => Y,
            5 => (_config.StatusWatchesRx ? Rx : Tx).Count < _config.StatusLevel ? uint.MaxValue : 0,
            6 => Isr,
            7 => Osr,
            _ => 0,
        };

    /// <summary>Writes to the destinations that OUT, MOV and SET number alike.</summary>
    private void Store(int destination, uint value)
    {
        switch (destination)
        {
            case 0:
                gpio.Write(PinWrite.Range(_config.OutBase, _config.OutCount, value, directions: false));
                break;
            case 1:
                X = value;
                break;
            case 2:
                Y = value;
                break;
            case 5:
                _successor = (int)(value % PioBlock.MemorySize);
                break;
        }
    }

    private bool IsHigh(int pin, long cycle) => ((gpio.Read(cycle) >> pin) & 1) != 0;

    private int FlagMask(int operand) =>
        1 << ((operand & 16) == 0 ? operand & 7 : (operand & 4) | ((operand + index) & 3));

    private static uint Reverse(uint value)
    {
        value = ((value & 0x5555_5555) << 1) | ((value >> 1) & 0x5555_5555);
        value = ((value & 0x3333_3333) << 2) | ((value >> 2) & 0x3333_3333);
        value = ((value & 0x0F0F_0F0F) << 4) | ((value >> 4) & 0x0F0F_0F0F);
        return BinaryPrimitives.ReverseEndianness(value);
    }
}
