using System.Globalization;
using Linescan.Compiler.Definitions;

namespace Linescan.Compiler.Waveforms;

/// <summary>Writes edges as a value change dump in whole nanoseconds, with a scope for each part.</summary>
internal sealed class VcdWriter
{
    private readonly TextWriter _output;
    private long _time;

    public VcdWriter(TextWriter output, string comment, ClockPins pins, ulong levels)
    {
        _output = output;
        Line($"$comment {Words(comment, ' ')} $end");
        Line("$timescale 1ns $end");
        foreach (
            var scope in pins.All.Select((pin, index) => (pin.Role, pin.Name, Index: index)).GroupBy(pin => pin.Role)
        )
        {
            Line($"$scope module {scope.Key.Prefix().TrimEnd('.')} $end");
            scope.ForEach(pin => Line($"$var wire 1 {Code(pin.Index)} {Words(pin.Name, '_')} $end"));
            Line("$upscope $end");
        }

        Line("$enddefinitions $end");
        Line("#0");
        Line("$dumpvars");
        Enumerable.Range(0, pins.All.Count).ForEach(pin => Write(0, pin, ((levels >> pin) & 1) != 0));
        Line("$end");
    }

    public void Write(long picoseconds, int pin, bool high)
    {
        MoveTo(picoseconds);
        _output.Write(high ? '1' : '0');
        _output.Write(Code(pin));
        _output.Write('\n');
    }

    public void MoveTo(long picoseconds)
    {
        var nanoseconds = (picoseconds + 500) / 1000;
        if (nanoseconds > _time)
        {
            Line("#" + (_time = nanoseconds).ToString(CultureInfo.InvariantCulture));
        }
    }

    // Starts above '#' and '$', which simple readers mistake for a time or a keyword.
    private static char Code(int pin) => (char)('<' + pin);

    // A dollar sign could end the declaration.
    private static string Words(string text, char blank) =>
        string.Concat(
            text.Select(c =>
                c == '$' ? '_'
                : char.IsWhiteSpace(c) || char.IsControl(c) ? blank
                : c
            )
        );

    private void Line(string text)
    {
        _output.Write(text);
        _output.Write('\n');
    }
}
