using System.Globalization;
using System.Text;
using Linescan.Programs;

namespace Linescan.Compiler.Targets.Pio;

/// <summary>Writes instruction words back as PIO assembler.</summary>
internal static class PioListing
{
    private static readonly string[] Conditions = ["", "!x, ", "x--, ", "!y, ", "y--, ", "x!=y, ", "pin, ", "!osre, "];
    private static readonly string[] Operands = ["pins", "x", "y", "null", "pindirs", "pc", "isr", "osr"];

    /// <summary>One line for each word of the program, with jumps to addresses.</summary>
    public static IEnumerable<(MachineCode Machine, ushort Word, string Text)> Lines(
        PioProgram program,
        IReadOnlyList<MachineCode> machines
    ) =>
        machines
            .SelectMany(machine => machine.Instructions, (machine, _) => machine)
            .Zip(program.Instructions, (machine, word) =>
                (
                    machine,
                    word,
                    Disassemble(word, machine.Side.Count, address => address.ToString(CultureInfo.InvariantCulture))
                )
            );

    public static string Write(string title, PioProgram program, IReadOnlyList<MachineCode> machines)
    {
        var text = new StringBuilder();
        void Line(FormattableString line) => text.Append(FormattableString.Invariant(line).TrimEnd()).Append('\n');
        Line($"; {Names.OneLine(title)}");
        Line(
            $"; {program.Instructions.Count} instructions for {machines.Count} state machines, which start in the same cycle."
        );
        var origin = 0;
        foreach (var machine in machines)
        {
            Line($"\n; {machine.Purpose}");
            Line($"; {string.Join(", ", Settings(machine))}");
            if (machine.WrapTarget < 0)
            {
                Line($"; it wraps to instruction {origin + machine.WrapTarget}");
            }

            if (machine.Instructions.Count == 0)
            {
                Line($"; it has no instructions of its own, and starts at instruction {origin + machine.Entry}");
                continue;
            }

            Line($".program {machine.Name}");
            if (machine.Side.Count > 0)
            {
                Line($".side_set {machine.Side.Count}");
            }

            for (var i = 0; i < machine.Instructions.Count; i++)
            {
                string?[] marks =
                [
                    i == machine.WrapTarget ? ".wrap_target" : null,
                    i == machine.Entry ? "public entry:" : null,
                    machine.Instructions[i].Label is { } label ? label + ":" : null,
                ];
                marks.OfType<string>().ForEach(mark => Line($"{mark}"));
                var word = program.Instructions[origin + i];
                Line(
                    $"    {Disassemble(word, machine.Side.Count, address => machine.Instructions[address - origin].Label!), -40}; {origin + i, 2}: 0x{word:X4}"
                );
                if (i == (machine.WrapAfter ?? (machine.Instructions.Count - 1)))
                {
                    Line($".wrap");
                }
            }

            origin += machine.Instructions.Count;
        }

        return text.ToString();
    }

    public static string Disassemble(ushort word, int sideBits, Func<int, string> label)
    {
        var (middle, low) = ((word >> 5) & 7, word & 31);
        var count = low == 0 ? 32 : low;
        var flag = (low & 7).ToString(CultureInfo.InvariantCulture) + ((low & 16) == 0 ? "" : " rel");
        var awaited = (middle & 3) switch
        {
            2 => $"irq {flag}",
            1 => FormattableString.Invariant($"pin {low}"),
            _ => FormattableString.Invariant($"gpio {low}"),
        };
        FormattableString operation = (word >> 13) switch
        {
            0 => $"jmp {Conditions[middle]}{label(low)}",
            1 => $"wait {middle >> 2} {awaited}",
            2 => $"in {Operands[middle]}, {count}",
            3 => $"out {Operands[middle]}, {count}",
            4 => $"{(middle >= 4 ? "pull" : "push")} {((middle & 1) == 1 ? "block" : "noblock")}",
            5 when (word & 0xE0FF) == Op.Nop.Bits => $"nop",
            5 => $"mov {Operands[middle]}, {(low >> 3 == 1 ? "~" : low >> 3 == 2 ? "::" : "")}{Operands[low & 7]}",
            6 => $"irq {((middle & 2) == 0 ? "set" : "clear")} {flag}",
            _ => (FormattableString)$"set {Operands[middle]}, {low}",
        };
        var (side, delay) = (((word >> 8) & 31) >> (5 - sideBits), (word >> 8) & (31 >> sideBits));
        return FormattableString
            .Invariant($"{operation, -22}{(sideBits > 0 ? $" side {side}" : "")}{(delay > 0 ? $" [{delay}]" : "")}")
            .TrimEnd();
    }

    private static IEnumerable<string> Settings(MachineCode machine)
    {
        yield return FormattableString.Invariant($"clock divider {machine.Divider}");
        foreach (
            var (name, window) in new[]
            {
                ("set", machine.SetWindow),
                ("side-set", machine.Side),
                ("out", machine.OutWindow),
            }.Where(entry => entry.Item2.Count > 0)
        )
        {
            yield return $"{name} GPIO {Range(window)}";
        }

        if (machine.InBase is { } first)
        {
            yield return FormattableString.Invariant($"in from GPIO {first} with autopush");
        }

        foreach (var register in machine.Registers.OrderBy(register => register.Key))
        {
            yield return FormattableString.Invariant($"{Operands[(int)register.Key]} = {register.Value}");
        }
    }

    private static string Range(GpioWindow window) =>
        FormattableString.Invariant($"{window.Base}{(window.Count > 1 ? $"..{window.Base + window.Count - 1}" : "")}");
}
