using System.Globalization;
using System.Text.RegularExpressions;

namespace Linescan.Captures;

/// <summary>A time as a cell gives it.</summary>
/// <param name="Count">The number.</param>
/// <param name="Unit">The picoseconds in one, where the cell says.</param>
/// <param name="IsClock">Whether it is a time of day, in seconds.</param>
internal readonly record struct CellTime(decimal Count, decimal? Unit = null, bool IsClock = false);

/// <summary>Reads single cells as instruments and spreadsheets write them, in any locale.</summary>
internal static partial class CellValues
{
    public const decimal Second = 1e12m;

    private const int LongestNumber = 64;

    /// <summary>The picoseconds in a unit of time; null for any other word.</summary>
    public static decimal? TimeUnitOf(string word) =>
        word.Trim().ToLowerInvariant() switch
        {
            "s" or "sec" or "second" or "seconds" => Second,
            "ms" or "msec" or "millisecond" or "milliseconds" => 1e9m,
            "us" or "µs" or "μs" or "usec" or "microsecond" or "microseconds" => 1e6m,
            "ns" or "nsec" or "nanosecond" or "nanoseconds" => 1e3m,
            "ps" or "picosecond" or "picoseconds" => 1m,
            _ => null,
        };

    /// <summary>The volts in a unit of voltage; null for any other word.</summary>
    public static double? VoltUnitOf(string word) =>
        word.Trim().ToLowerInvariant() switch
        {
            "v" or "volt" or "volts" => 1,
            "mv" => 1e-3,
            "uv" or "µv" or "μv" => 1e-6,
            _ => null,
        };

    /// <summary>Null unless the cell is a level in so many words. A number such as 1.0 is left to the caller.</summary>
    public static Logic? LevelOf(ReadOnlySpan<char> cell) =>
        cell switch
        {
            ['0' or 'L'] => Logic.Low,
            ['1' or 'H'] => Logic.High,
            ['x' or 'X' or 'z' or 'Z'] => Logic.Unknown,
            _ when IsWord(cell, "false") || IsWord(cell, "low") => Logic.Low,
            _ when IsWord(cell, "true") || IsWord(cell, "high") => Logic.High,
            _ => null,
        };

    /// <summary>Takes a point or a comma for decimals, and spaces between groups of three digits.</summary>
    public static bool TryNumber(ReadOnlySpan<char> cell, out decimal number)
    {
        number = 0;
        if (cell.Length > LongestNumber)
        {
            return false;
        }

        Span<char> plain = stackalloc char[LongestNumber];
        int length = 0;
        for (int i = 0; i < cell.Length; i++)
        {
            if (!char.IsWhiteSpace(cell[i]) || !PartsGroups(cell, i))
            {
                plain[length++] = cell[i] switch
                {
                    ',' => '.',
                    '\u2212' => '-',
                    var other => other,
                };
            }
        }

        return decimal.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out number);
    }

    /// <summary>Takes a number, one with a unit of time behind it, or a time of day with or without its date.</summary>
    public static bool TryTime(ReadOnlySpan<char> cell, out CellTime time)
    {
        if (cell.Contains(':'))
        {
            return TryClock(cell, out time);
        }

        var number = WithoutUnit(cell);
        decimal? unit = number.Length == cell.Length ? null : TimeUnitOf(cell[number.Length..].ToString());
        bool isTime = TryNumber(number, out decimal count) && (unit is not null || number.Length == cell.Length);
        time = new CellTime(count, unit);
        return isTime;
    }

    /// <summary>Takes a voltage. A scope writes an infinity for one beyond its screen, and NaN for none.</summary>
    /// <param name="cell">A number, perhaps with its unit.</param>
    /// <param name="columnUnit">The volts in a 1 that has no unit of its own.</param>
    /// <param name="volts">The voltage.</param>
    public static bool TryVolts(ReadOnlySpan<char> cell, double columnUnit, out double volts)
    {
        double unit = columnUnit;
        if (cell is [.., 'V'] && VoltUnitOf(cell[WithoutUnit(cell).Length..].ToString()) is { } ownUnit)
        {
            unit = ownUnit;
            cell = WithoutUnit(cell);
        }

        bool isNumber = TryNumber(cell, out decimal number);
        double? special = isNumber
            ? null
            : cell.ToString().ToUpperInvariant() switch
            {
                "∞" or "INF" or "INFINITY" => double.PositiveInfinity,
                "-∞" or "-INF" or "-INFINITY" => double.NegativeInfinity,
                "" or "NAN" => double.NaN,
                _ => null,
            };
        volts = special ?? ((double)number * unit);
        return isNumber || special is not null;
    }

    /// <summary>Takes several channels in one cell: a whole number, or a hexadecimal one after 0x or h.</summary>
    public static bool TryBits(ReadOnlySpan<char> cell, out ulong bits)
    {
        int prefix = cell switch
        {
            ['0', 'x' or 'X', ..] => 2,
            ['h', ..] => 1,
            _ => 0,
        };
        if (prefix > 0)
        {
            return ulong.TryParse(
                cell[prefix..],
                NumberStyles.AllowHexSpecifier,
                CultureInfo.InvariantCulture,
                out bits
            );
        }

        bool isWhole =
            TryNumber(cell, out decimal number) && decimal.IsInteger(number) && number is >= 0 and <= ulong.MaxValue;
        bits = isWhole ? (ulong)number : 0;
        return isWhole;
    }

    private static bool IsWord(ReadOnlySpan<char> cell, string word) =>
        cell.Equals(word, StringComparison.OrdinalIgnoreCase);

    private static ReadOnlySpan<char> WithoutUnit(ReadOnlySpan<char> cell)
    {
        while (!cell.IsEmpty && (char.IsLetter(cell[^1]) || char.IsWhiteSpace(cell[^1])))
        {
            cell = cell[..^1];
        }

        return cell;
    }

    // Three digits stand behind such a space, or before it in a fraction.
    private static bool PartsGroups(ReadOnlySpan<char> cell, int space)
    {
        static bool AreDigits(ReadOnlySpan<char> text) => !text.ContainsAnyExceptInRange('0', '9');
        return (space + 4 <= cell.Length && AreDigits(cell.Slice(space + 1, 3)))
            || (space >= 3 && AreDigits(cell.Slice(space - 3, 3)) && cell[..space].ContainsAny('.', ','));
    }

    // The runtime's own parser keeps only a tenth of a microsecond, so the fraction is read apart.
    private static bool TryClock(ReadOnlySpan<char> cell, out CellTime time)
    {
        time = default;
        if (cell.Length > LongestNumber || Clock().Match(cell.ToString()) is not { Success: true } clock)
        {
            return false;
        }

        string date = clock.Groups["date"].Success ? clock.Groups["date"].Value : "2000-01-01";
        string whole = $"{date} {clock.Groups["time"].Value}{clock.Groups["zone"].Value}";
        if (
            !DateTimeOffset.TryParse(
                whole,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out var moment
            ) || !TryNumber("0" + clock.Groups["fraction"].Value, out decimal fraction)
        )
        {
            return false;
        }

        time = new CellTime(moment.ToUnixTimeSeconds() + fraction, Second, IsClock: true);
        return true;
    }

    [GeneratedRegex(
        @"^(?:(?<date>\d{4}-\d\d-\d\d)[T ])?(?<time>\d\d?:\d\d:\d\d)(?<fraction>[.,]\d+)?\s?(?<zone>Z|[-+]\d\d:?\d\d)?$"
    )]
    private static partial Regex Clock();
}
