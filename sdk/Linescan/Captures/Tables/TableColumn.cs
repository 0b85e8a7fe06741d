using System.Globalization;
using System.Text.RegularExpressions;

namespace Linescan.Captures;

/// <summary>What a column's heading and first values say of it.</summary>
internal sealed partial class TableColumn(int index, string label, string unit, List<TableRow> samples)
{
    private const int MostPackedChannels = 64;

    private List<string>? _values;

    public int Index => index;

    /// <summary>Empty where the table has no heading.</summary>
    public string Label => label;

    /// <summary>Whether it holds settings that stand between the columns of samples.</summary>
    public bool IsSetting { get; init; }

    /// <summary>The first cells that are not empty.</summary>
    public List<string> Values => _values ??= [.. samples.Select(row => row[index]).Where(cell => cell.Length > 0)];

    /// <summary>The label without a unit of voltage.</summary>
    public string Name =>
        CellValues.VoltUnitOf(UnitInBrackets) is null ? label : UnitInLabel().Match(label).Groups["name"].Value;

    /// <summary>The volts in a value of 1, where the heading names a unit of voltage.</summary>
    public double? Volts => CellValues.VoltUnitOf(WithoutBrackets(unit)) ?? CellValues.VoltUnitOf(UnitInBrackets);

    public bool HoldsLevels => Values.TrueForAll(IsLevel);

    /// <summary>A few odd cells among many ones are damage, and make no voltages of the rest.</summary>
    public bool HoldsVoltages
    {
        get
        {
            int ones = Values.Count(cell => cell == "1");
            int others = Values.Count(cell => !IsLevel(cell) && CellValues.TryVolts(cell, columnUnit: 1, out _));
            return Volts is not null
                ? Values.Exists(cell => CellValues.LevelOf(cell) is null)
                : others > 0 && others >= ones;
        }
    }

    /// <summary>The numbers of the channels in a column such as D7-D0, the lowest bit first; or null.</summary>
    public int[]? PackedChannels
    {
        get
        {
            if (PackedLabel().Match(label) is not { Success: true } range)
            {
                return null;
            }

            int[] ends =
            [
                .. range
                    .Groups["end"]
                    .Captures.Select(end => int.Parse(end.Value, CultureInfo.InvariantCulture))
                    .Order(),
            ];
            return ends[1] - ends[0] < MostPackedChannels
                ? [.. Enumerable.Range(ends[0], ends[1] - ends[0] + 1)]
                : null;
        }
    }

    /// <summary>
    /// The picoseconds in a value of 1, where the heading names a unit of time, in whatever language.
    /// </summary>
    public decimal? TimeUnit =>
        CellValues.TimeUnitOf(WithoutBrackets(unit))
        ?? CellValues.TimeUnitOf(UnitInBrackets)
        ?? (MayEndInUnit ? CellValues.TimeUnitOf(LastWord().Match(label).Value) : null);

    /// <summary>Whether the heading or the cells say outright that these are times.</summary>
    public bool IsCalledTime =>
        TimeUnit is not null
        || (TimeWord().IsMatch(label) && !IsCalledIndex)
        || Values.Exists(cell => CellValues.TryTime(cell, out var time) && time.Unit is not null);

    /// <summary>Whether the heading says that it counts samples.</summary>
    public bool IsCalledIndex =>
        IndexWord().IsMatch(unit)
        || IndexWord().IsMatch(label)
        || label.EndsWith("[samples]", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether the values go 7, 8, 9 and so on.</summary>
    public bool CountsRows =>
        Numbers() is { Count: > 2 } numbers && numbers.Zip(numbers.Skip(1)).All(pair => pair.Second == pair.First + 1);

    /// <summary>Whether the values keep rising or keep falling, as those of no signal do.</summary>
    public bool RunsOneWay
    {
        get
        {
            // Coarsely printed times repeat.
            const int MostRepeats = 8;
            var numbers = Numbers();
            var steps = numbers
                .Zip(numbers.Skip(1), (before, after) => after.CompareTo(before))
                .Where(step => step != 0)
                .ToList();
            return Volts is null
                && PackedChannels is null
                && !HoldsLevels
                && steps.Distinct().Count() == 1
                && steps.Count * MostRepeats >= Values.Count;
        }
    }

    private string UnitInBrackets => UnitInLabel().Match(label).Groups["unit"].Value;

    // A channel may be called "CS" or "CLK_S".
    private bool MayEndInUnit =>
        !HoldsLevels || TimeWord().IsMatch(label) || label.EndsWith("seconds", StringComparison.OrdinalIgnoreCase);

    public static string WithoutBrackets(string text) => text.Trim('(', ')', '[', ']');

    private static bool IsLevel(string cell) =>
        CellValues.LevelOf(cell) is not null || (CellValues.TryNumber(cell, out decimal number) && number is 0 or 1);

    [GeneratedRegex(@"^(?<name>.*?)\s*[\[(（](?<unit>[^\[\]()（]*)[\])）]$")]
    private static partial Regex UnitInLabel();

    [GeneratedRegex(@"(?<=^|[\s_/])\p{L}+$")]
    private static partial Regex LastWord();

    [GeneratedRegex(@"^(time|times|time ?stamp|x-axis)($|[\s_/]*[\[(]|[\s_/]+(in )?\p{L}?s$)", RegexOptions.IgnoreCase)]
    private static partial Regex TimeWord();

    [GeneratedRegex(
        @"^(samples?( ?(number|index|no\.?|#))?|time ?\(samples?\)|index|nr\.?|no\.?|sequence|counter)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex IndexWord();

    [GeneratedRegex(@"^D(?<end>[0-9]{1,3})\s*-\s*D(?<end>[0-9]{1,3})$", RegexOptions.IgnoreCase)]
    private static partial Regex PackedLabel();

    private List<decimal> Numbers() =>
        [
            .. Values
                .Select(cell => CellValues.TryNumber(cell, out decimal number) ? number : (decimal?)null)
                .OfType<decimal>(),
        ];
}
