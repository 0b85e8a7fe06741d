using System.Globalization;
using System.Text.RegularExpressions;

namespace Linescan.Captures;

/// <summary>
/// What the spelling of a column's numbers says: how they were rounded, and whether they can be read two ways.
/// </summary>
internal static partial class PrintedDigits
{
    // Fewer times may have been typed, and be exact.
    private const int FewestTimes = 16;

    /// <summary>
    /// Whether all have the same number of decimals, so that the last digit is rounded and no zeros were dropped.
    /// </summary>
    public static bool AreFixed(List<string> cells) =>
        cells.Count >= FewestTimes
        && cells.Select(cell => Decimals(cell)).Distinct().Count() == 1
        && (
            cells.TrueForAll(cell => Mantissa(cell).Length == cell.Length && Decimals(cell) == 0)
            || cells.Exists(cell => Decimals(cell) > 0 && Mantissa(cell) is [.., '0'])
        );

    /// <summary>What a one in a number's last place is worth.</summary>
    public static double LastPlace(ReadOnlySpan<char> cell)
    {
        var exponent = cell[Mantissa(cell).Length..];
        int power =
            !exponent.IsEmpty && int.TryParse(exponent[1..], CultureInfo.InvariantCulture, out int stated) ? stated : 0;
        return Math.Pow(10, power - Decimals(cell));
    }

    /// <summary>A cell such as 1,500 that may be 1.5 or 1500, unless another cell of the column settles it.</summary>
    public static string? FirstAmbiguous(List<string> cells, char separator)
    {
        // With commas between the cells, a point is a decimal point.
        char[] marks = separator == ';' ? [',', '.'] : [','];
        var marked = cells.FindAll(cell => cell.AsSpan().ContainsAny(',', '.'));
        return marked.TrueForAll(cell => Grouped().IsMatch(cell) && cell.IndexOfAny(marks) >= 0)
            ? marked.FirstOrDefault()
            : null;
    }

    private static ReadOnlySpan<char> Mantissa(ReadOnlySpan<char> cell) =>
        cell.IndexOfAny('e', 'E') is >= 0 and var end ? cell[..end] : cell;

    private static int Decimals(ReadOnlySpan<char> cell)
    {
        var mantissa = Mantissa(cell);
        int mark = mantissa.IndexOfAny('.', ','),
            digits = 0;
        foreach (char letter in mark < 0 ? [] : mantissa[mark..])
        {
            digits += char.IsAsciiDigit(letter) ? 1 : 0;
        }

        return digits;
    }

    [GeneratedRegex(@"^-?[1-9][0-9]{0,2}([.,][0-9]{3})+$")]
    private static partial Regex Grouped();
}
