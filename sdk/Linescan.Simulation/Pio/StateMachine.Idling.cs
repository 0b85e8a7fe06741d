namespace Linescan.Simulation.Pio;

/// <summary>What an instruction has to do with the world outside its machine, and with X.</summary>
/// <param name="IsBlind">Whether it neither delivers anything nor acts on an input.</param>
/// <param name="WritesX">Whether it gives X a new value, as against counting it down.</param>
/// <param name="BitsOfX">How many of X's lowest bits it passes on.</param>
internal readonly record struct InstructionEffects(bool IsBlind, bool WritesX, int BitsOfX);

// What IdleSkipper needs to know of a machine, and do to it.
internal sealed partial class StateMachine
{
    private const int PinsCode = 0,
        XCode = 1,
        StatusCode = 5,
        IsrCode = 6;

    /// <summary>Whether it may send a word at any moment.</summary>
    public bool IsDelivering => _config.Autopush && Stall != Stall.Flag;

    /// <summary>Whether it is stalled on a flag that has not changed its way.</summary>
    public bool StillWaits
    {
        get
        {
            ref readonly var instruction = ref _code[_slot];
            bool isRaised = (flags.Visible & FlagMask(instruction.Operand)) != 0;
            bool wantsRaised = instruction.Opcode == Opcode.Wait && (instruction.Selector & 4) != 0;
            return Stall == Stall.Flag && isRaised != wantsRaised;
        }
    }

    public InstructionEffects NextEffects
    {
        get
        {
            const int JumpIfXIsZero = 1,
                JumpIfXDiffers = 5,
                JumpOnPin = 6,
                WaitOnFlag = 2,
                MoveToExec = 4,
                OutToExec = 7,
                Reversed = 2;
            ref readonly var instruction = ref _code[_slot];
            int selector = instruction.Selector,
                source = instruction.Operand & 7;
            bool onlyReachesPins = selector == PinsCode && instruction.Operand >> 3 != Reversed;
            return instruction.Opcode switch
            {
                Opcode.Jmp => new(selector != JumpOnPin, false, selector is JumpIfXIsZero or JumpIfXDiffers ? 32 : 0),
                Opcode.Wait => new((selector & 3) == WaitOnFlag, false, 0),
                Opcode.In => new(!_config.Autopush, false, 0),
                Opcode.Out => new(!_config.Autopull && selector != OutToExec, selector == XCode, 0),
                Opcode.Mov => new(
                    source is not (PinsCode or StatusCode or IsrCode) && selector != MoveToExec,
                    selector == XCode,
                    source != XCode ? 0
                        : onlyReachesPins ? _config.OutCount
                        : 32
                ),
                Opcode.Set => new(true, selector == XCode, 0),
                _ => new(instruction.Opcode == Opcode.Irq, false, 0),
            };
        }
    }

    /// <summary>
    /// All that decides what a blind machine does next, but for X. Its time is counted from the given cycle.
    /// </summary>
    public (int Slot, Stall Stall, uint Y, uint Osr, int OsrCount, int IsrCount, long Time) IdleState(long cycle) =>
        (_slot, Stall, Y, Osr, OsrCount, IsrCount, _clock.TimeFrom(cycle));

    public void SkipTurns(long cycles, uint countedDown)
    {
        _clock.Postpone(cycles);
        X -= countedDown;
    }

    /// <summary>Drops a retry that could only find the flag unchanged.</summary>
    public void SleepOn() => _clock.SleepUntilWoken();
}
