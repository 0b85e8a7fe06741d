using System.Globalization;
using Linescan.Compiler.Circuit;
using Linescan.Compiler.Timing;

namespace Linescan.Compiler.Targets.Pio;

/// <summary>Chooses the fewest instructions for the sequencer's phases.</summary>
internal sealed class SequencerMachine
{
    private const int LargestImmediate = 31;

    private readonly MachineCode _code;
    private readonly List<Operand> _free;

    // A nop in which the next long wait's counter can be loaded for nothing.
    private int? _spareNop;

    private SequencerMachine(Sequence sequence, GpioWindow side, GpioWindow set, uint moved)
    {
        _code = new MachineCode(
            "sequencer",
            "Makes the transfer and shutter pulses, times the exposure, and starts each readout.",
            sequence.Plan.Transfer.Divider,
            side
        )
        {
            SetWindow = set,
            OutWindow = moved == 0 ? sequence.Table.Window : GpioWindow.Around(moved),
            OutBits = sequence.Table.Bits,
        };
        sequence.Registers.ForEach(register => _code.Registers[register.Key] = register.Value);
        _free = [.. new[] { Operand.Y, Operand.Isr, Operand.Osr }.Except(sequence.Registers.Keys)];
    }

    /// <summary>
    /// Tries each way of sharing the GPIOs between set and side-set, and failing that, mov for one of them. There is
    /// none if they lie too far apart.
    /// </summary>
    public static MachineCode? Build(Sequence sequence)
    {
        var setup = sequence.Plan.Setup;
        var changes = Changes(sequence).ToList();
        var changed = changes.Aggregate(0u, (all, change) => all | change);
        var own = GpioWindow.Numbers(changed & ~setup.PixelGpios).ToList();
        var sides = own.SelectMany(_ => own, (first, last) => new GpioWindow(first, last - first + 1))
            .Where(side =>
                side is { Count: > 0, Fits: true }
                && (side.Mask & (setup.PixelGpios | setup.AlwaysMoving | sequence.Table.Window.Mask)) == 0
            )
            .Prepend(default)
            .ToList();
        MachineCode? Smallest(IEnumerable<uint> choicesToMove) =>
            choicesToMove
                .SelectMany(
                    _ => sides,
                    (moved, side) => (side.Mask & moved) == 0 ? Build(setup, sequence, changes, side, moved) : null
                )
                .OfType<MachineCode>()
                .OrderBy(code => code.Instructions.Count)
                .FirstOrDefault();

        // A table of passes has the pins that mov would write.
        var movable = sequence.Table.Window.Count == 0 ? changed : 0;
        return Smallest([0]) ?? Smallest(GpioWindow.Numbers(movable).Select(gpio => 1u << gpio));
    }

    /// <summary>The GPIOs that each phase must change by set or side-set.</summary>
    public static IEnumerable<uint> Changes(Sequence sequence)
    {
        var before = sequence.Plan.StartLevels;
        foreach (var phase in sequence.Phases)
        {
            var changed = phase.Levels ^ before;
            before = phase.Levels;
            yield return phase.First switch
            {
                null => changed,
                { WritesPins: true } => changed & ~sequence.Table.Window.Mask,
                _ => 0,
            };
        }
    }

    private static MachineCode? Build(Setup setup, Sequence sequence, List<uint> changes, GpioWindow side, uint moved)
    {
        var set = GpioWindow.Around(changes.Aggregate(0u, (all, change) => all | change) & ~side.Mask & ~moved);
        if (!set.Fits || ((set.Mask | sequence.Table.Window.Mask) & setup.AlwaysMoving) != 0)
        {
            return null;
        }

        var machine = new SequencerMachine(sequence, side, set, moved);
        for (var i = 0; i < changes.Count; i++)
        {
            var phase = sequence.Phases[i];
            var byInstruction = changes[i] & ~side.Mask;
            var (head, written) = (phase.First, 0u);
            if (byInstruction != 0)
            {
                (head, written) =
                    byInstruction == moved
                        ? (Op.Move(Operand.Pins, Operand.Null, inverted: (phase.Levels & moved) != 0), moved)
                        : (Op.SetPins(set, phase.Levels), set.Mask);
            }

            var disturbsClocks = phase.DuringReadout && (written & setup.PixelGpios) != 0;
            var needsTwoHeads = (byInstruction & ~written) != 0 || (written != 0 && phase.First is not null);
            if (disturbsClocks || needsTwoHeads || !machine.TryAdd(phase, head))
            {
                return null;
            }
        }

        return machine._code;
    }

    private bool TryAdd(Phase phase, Op? head)
    {
        var (start, longest) = (_code.Instructions.Count, _code.LongestInstruction);
        var needed = (head is null ? 0 : 1) + (phase.Last is null ? 0 : 1);
        _spareNop = phase.Label is not null || phase.IsEntry || phase.IsWrapTarget ? null : _spareNop;
        if (phase.Ticks < Math.Max(1, needed))
        {
            return false;
        }

        var cheapestLoop = needed + (_spareNop is null ? 2 : 1);
        if (phase.Ticks <= cheapestLoop * longest)
        {
            var closing = phase.Last is null ? 0 : Math.Min(longest, phase.Ticks - (head is null ? 0 : 1));
            _code.Add(head ?? Op.Nop, phase.Ticks - closing, phase.Levels);
            _code.Add(phase.Last ?? Op.Nop, closing, phase.Levels);
            _spareNop =
                _code.Instructions.FindLastIndex(instruction => instruction.Op == Op.Nop) is var nop && nop >= start
                    ? nop
                    : _spareNop;
        }
        else if (!TryAddLoop(phase, head, needed))
        {
            return false;
        }

        Mark(phase, start);
        return true;
    }

    private bool TryAddLoop(Phase phase, Op? head, int needed)
    {
        var others = needed + (_spareNop is null ? 1 : 0);
        var ticks = phase.Ticks - others;

        // A short wait needs no register: few rounds of a slow jump, and the rest as another instruction's delay.
        var pace = (int)Math.Min(Whole.Ceiling(ticks, LargestImmediate + 1), int.MaxValue);
        var immediate = pace <= _code.LongestInstruction && (others > 0 || ticks % pace == 0);
        var (rounds, rest) = immediate ? (ticks / pace, ticks % pace) : (ticks, 0);
        if (!immediate && (_free.Count == 0 || rounds > uint.MaxValue))
        {
            return false;
        }

        var load = immediate ? Op.Set(Operand.X, (int)rounds - 1) : Op.Move(Operand.X, _free[0]);
        if (!immediate)
        {
            _code.Registers[_free[0]] = (uint)(rounds - 1);
            _free.RemoveAt(0);
        }

        void AddOnce(Op? op)
        {
            if (op is { } present)
            {
                _code.Add(present, 1 + rest, phase.Levels);
                rest = 0;
            }
        }

        AddOnce(head);
        if (_spareNop is { } nop)
        {
            _code.Instructions[nop] = _code.Instructions[nop] with { Op = load };
        }

        AddOnce(_spareNop is null ? load : null);
        var label = "wait" + _code.Instructions.Count.ToString(CultureInfo.InvariantCulture);
        _code.Add(Op.Jump(Condition.XCountsDown, label), immediate ? pace : 1, phase.Levels, label);
        AddOnce(phase.Last);
        _spareNop = null;
        return true;
    }

    private void Mark(Phase phase, int start)
    {
        _code.Instructions[start] = _code.Instructions[start] with
        {
            Label = phase.Label ?? _code.Instructions[start].Label,
        };
        _code.Entry = phase.IsEntry ? start : _code.Entry;
        _code.WrapTarget = phase.IsWrapTarget ? start : _code.WrapTarget;
        _code.WrapAfter = phase.Wraps ? _code.Instructions.Count - 1 : _code.WrapAfter;
        _spareNop = phase.Last?.Target is null ? _spareNop : null;
    }
}
