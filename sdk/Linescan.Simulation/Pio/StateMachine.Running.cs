using System.Numerics;
using System.Runtime.CompilerServices;

namespace Linescan.Simulation.Pio;

// Keeping time: the inner loop, and the skipping of delay loops.
internal sealed partial class StateMachine
{
    private const uint EndlessLoopStride = 1 << 24;

    private uint _skippedTurns;

    /// <summary>When the machine next acts, in 256ths of a cycle.</summary>
    public long Time => _clock.Time;

    /// <summary>The latch bits that a skipped loop or a stalled instruction would be writing again and again.</summary>
    public ulong HeldPins { get; private set; }

    /// <summary>Set when <see cref="Reader"/> asks for a pause.</summary>
    public bool WantsPause { get; set; }

    /// <summary>Instructions interpreted so far. Skipped turns of a loop do not count.</summary>
    public long Interpreted { get; private set; }

    /// <summary>
    /// Runs one instruction, and more while they come before the horizon and concern no other machine.
    /// </summary>
    /// <param name="horizon">The time from which something else may happen.</param>
    /// <param name="heldByOthers">Latch bits whose change ends the run.</param>
    /// <returns>The cycle of the last instruction, which the caller has to end.</returns>
    public long Run(long horizon, ulong heldByOthers)
    {
        _skippedTurns = 0;
        HeldPins = 0;
        var (pins, code, slot, time) = (gpio, _code, _slot, _clock.Time);
        if (pins.IsWatching)
        {
            // Something came between, so what was watched is not a turn of one loop alone.
            pins.StopWatching();
        }

        if (Stall != Stall.None)
        {
            Interpreted++;
            Step();
            return time >> MachineClock.FractionBits;
        }

        while (true)
        {
            ref readonly var instruction = ref code[slot];
            long cycle = time >> MachineClock.FractionBits;
            ulong before = pins.Latch;
            Interpreted++;
            if (instruction.Shortcut == Shortcut.PinsOnly)
            {
                slot = instruction.Next;
            }
            else if (instruction.Shortcut == Shortcut.InPins && !Rx.IsFull)
            {
                ShiftIn(ReadPins(cycle), instruction.BitCount);
                slot = instruction.Next;
                horizon = WantsPause ? 0 : horizon;
            }
            else if (instruction.Shortcut == Shortcut.CountDown)
            {
                uint counter = LoopCounter(instruction);
                if (time >= _nextTry && _loops[slot] is { } loop)
                {
                    uint turns = RepeatTurns(loop, counter, time, horizon);
                    (counter, time, cycle) = (
                        counter - turns,
                        time + (turns * loop.Duration),
                        cycle + (turns * loop.Cycles)
                    );
                }

                SetLoopCounter(instruction, counter - 1);
                slot = counter != 0 ? instruction.Operand : instruction.Next;
            }
            else
            {
                (_slot, _clock.Time) = (slot, time);
                Step();
                if (
                    _clock.Time >= horizon
                    || WantsPause
                    || flags.ChangePending
                    || ((pins.Latch ^ before) & heldByOthers) != 0
                )
                {
                    return cycle;
                }

                (slot, time, _skippedTurns, HeldPins) = (_slot, _clock.Time, 0, 0);
                pins.EndCycle(cycle);
                continue;
            }

            pins.Latch = instruction.Pins.ApplyTo(before);
            time += instruction.Duration;
            if (time >= horizon || ((pins.Latch ^ before) & heldByOthers) != 0)
            {
                (_slot, _clock.Time) = (slot, time);
                return cycle;
            }

            pins.EndCycle(cycle);
        }
    }

    /// <summary>Takes back the skipped turns of a loop that lie in or after the given cycle.</summary>
    public void RewindLoop(long cycle)
    {
        if (_skippedTurns != 0)
        {
            ref readonly var loop = ref _code[_slot];
            uint turns = (uint)
                Math.Clamp((_clock.Time - (cycle << MachineClock.FractionBits)) / loop.Duration, 0, _skippedTurns);
            _clock.Time -= turns * loop.Duration;
            SetLoopCounter(loop, turns);
        }

        _skippedTurns = 0;
        HeldPins = 0;
    }

    private void Step()
    {
        ref readonly var instruction = ref _code[_slot];
        if (instruction.Shortcut == Shortcut.SelfLoop && LoopCounter(instruction) is > 0 and var turns)
        {
            // This turn and all but the last of the others happen at once.
            gpio.Write(instruction.Pins);
            SetLoopCounter(instruction, 0);
            _clock.Time += turns * instruction.Duration;
            _skippedTurns = turns - 1;
            HeldPins = instruction.Pins.Mask;
            return;
        }

        long duration = Attempt(_clock.Time >> MachineClock.FractionBits);
        if (Stall is Stall.None or Stall.NextTick)
        {
            _clock.Time += duration;
        }
        else
        {
            _clock.SleepOnStall();
            HeldPins = instruction.Pins.Mask;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint LoopCounter(in Instruction loop) =>
        (loop.Opcode, loop.Selector) switch
        {
            (Opcode.Jmp, Instruction.XDecrement) => X,
            (Opcode.Jmp, Instruction.YDecrement) => Y,
            _ => EndlessLoopStride,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetLoopCounter(in Instruction loop, uint value)
    {
        if (loop is { Opcode: Opcode.Jmp, Selector: Instruction.XDecrement })
        {
            X = value;
        }
        else if (loop is { Opcode: Opcode.Jmp, Selector: Instruction.YDecrement })
        {
            Y = value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint ReadPins(long cycle) => BitOperations.RotateRight(gpio.Read(cycle), _config.InBase);
}
