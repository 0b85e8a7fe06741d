using System.Text.RegularExpressions;

namespace Linescan.Captures;

/// <summary>A line of a table, cut into cells.</summary>
internal sealed partial record TableRow(NumberedLine Line, string[] Cells)
{
    /// <summary>The cells up to the last that is not empty.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    /// <summary>
    /// Whether it holds a sample, and no names or settings. An X is an unknown level, but heads columns too.
    /// </summary>
    public bool IsData => CellValues.TryTime(this[0], out _) || (Width > 0 && Cells.All(IsValueOrEmpty));

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public static TableRow Of(NumberedLine line, char separator)
    {
        var ranges = new List<Range>();
        Split(line.Text, separator, ranges);
        return new TableRow(line, [.. ranges.Select(range => Trimmed(line.Text.AsSpan(range)).ToString())]);
    }

    /// <summary>Where semicolons part the columns, one that starts a line may follow an empty cell.</summary>
    public static bool IsComment(ReadOnlySpan<char> line, char separator) =>
        line switch
        {
            ['#', ..] => !SpreadsheetError().IsMatch(line),
            [';', ' ', ..] => true,
            [';', ..] => separator != ';',
            ['M' or 'F' or 's', ..] => line.StartsWith("META ") || line.StartsWith("FRAME-") || line.StartsWith("sep="),
            _ => false,
        };

    /// <summary>Finds the cells. A separator within quotes is text, and a run of spaces is one separator.</summary>
    public static void Split(ReadOnlySpan<char> line, char separator, List<Range> cells)
    {
        cells.Clear();
        bool isQuoted = false;
        for (int i = 0, start = 0; i <= line.Length; i++)
        {
            if (i == line.Length || (line[i] == separator && !isQuoted))
            {
                if (separator != ' ' || i > start)
                {
                    cells.Add(start..i);
                }

                start = i + 1;
            }
            else
            {
                isQuoted ^= line[i] == '"';
            }
        }
    }

    public static ReadOnlySpan<char> Trimmed(ReadOnlySpan<char> cell) =>
        cell is ['0' or '1'] ? cell : cell.Trim().Trim('"').Trim();

    public TableRow From(int column) => this with { Cells = [.. Cells.Skip(column)] };

    // Such as #DIV/0! or #N/A. It stands for a sample that is lost, which must not pass for a comment.
    [GeneratedRegex(@"^#([A-Z/0]+[!?]|N/[AD]|NV|##+)[,;\t|]")]
    private static partial Regex SpreadsheetError();

    private static bool IsValueOrEmpty(string cell) =>
        cell.Length == 0 || CellValues.LevelOf(cell) is not null || CellValues.TryTime(cell, out _);
}
