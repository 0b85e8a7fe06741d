namespace Linescan.Captures;

/// <summary>The first few hundred lines of a table, sorted into settings, headings and samples.</summary>
internal sealed class TableStart
{
    private const int MostLines = 512,
        MostCharacters = 1 << 21;

    // Tektronix and older Siglent scopes put their settings in three columns to the left of the samples.
    private const int ColumnsOfSettings = 3;

    // In the order of preference: where semicolons or tabs part the cells, commas may be decimal marks.
    private const string Separators = ";\t|, ";

    public TableStart(CaptureText text, List<NumberedLine> firstLines)
    {
        var lines = ReadAhead(text, firstLines);
        (Settings, Separator) = (new CaptureSettings(text), SeparatorOf(lines));
        var byKind = lines.ToLookup(line => TableRow.IsComment(line.Text.Trim(), Separator));
        var (comments, rows) = (
            byKind[true].ToList(),
            byKind[false].Select(line => TableRow.Of(line, Separator)).ToList()
        );
        rows.RemoveAll(row => row.Width == 0);
        if (rows.Find(row => row.Width > CaptureReader.MostChannels + 1) is { } tooWide)
        {
            throw text.Fault(tooWide.Line.Number, CaptureReader.TooManyChannels);
        }

        FirstColumn = HasSettingsAtTheSide(rows) ? ColumnsOfSettings : 0;
        SideRows = FirstColumn > 0 ? rows : [];

        List<TableRow> table = [.. rows.Select(row => row.From(FirstColumn)).Where(row => row.Width > 0)];
        int firstSample = FirstSample(table);
        if (firstSample < 0)
        {
            throw table.Count < 2
                ? text.Fault("The file holds no samples.")
                : text.Fault(
                    table[1].Line.Number,
                    $"The file holds no samples: no row starts with a time or a level, and {Compiler.Names.Quote(table[1][0])} is neither."
                );
        }

        (Headings, Samples) = (table[..firstSample], table[firstSample..]);
        List<TableRow> commentRows =
        [
            .. comments
                .TakeWhile(line => line.Number < Samples[0].Line.Number)
                .Select(line => TableRow.Of(line, Separator)),
        ];
        comments.ForEach(Settings.ReadComment);
        foreach (var row in commentRows.Concat(FirstColumn > 0 ? SideRows : Headings))
        {
            Settings.ReadSetting(row[0], row[1]);
        }

        if (Headings.Count == 0 && HeadingInComment(commentRows) is { } heading)
        {
            Headings.Add(heading);
        }
    }

    public CaptureSettings Settings { get; }

    public char Separator { get; }

    /// <summary>The column in which the samples start. The rows here have lost those before it.</summary>
    public int FirstColumn { get; }

    /// <summary>The whole rows, where settings stand beside the samples.</summary>
    public List<TableRow> SideRows { get; }

    /// <summary>Titles, settings, names and units: all rows above the samples.</summary>
    public List<TableRow> Headings { get; }

    /// <summary>The first rows of samples; at least one.</summary>
    public List<TableRow> Samples { get; }

    private static List<NumberedLine> ReadAhead(CaptureText text, List<NumberedLine> firstLines)
    {
        List<NumberedLine> lines = [.. firstLines];
        int characters = lines.Sum(line => line.Text.Length);
        while (lines.Count < MostLines && characters < MostCharacters && text.NextLine())
        {
            lines.Add(new NumberedLine(text.Number, text.Line.ToString()));
            characters += text.Line.Length;
        }

        return lines;
    }

    /// <summary>The first separator that most of the last lines have, as titles and settings follow no rule.</summary>
    private static char SeparatorOf(List<NumberedLine> lines)
    {
        const int Voters = 32;
        static string Unquoted(string line) => string.Concat(line.Split('"').Where((_, i) => i % 2 == 0));
        var voters = lines
            .Select(line => line.Text.Trim(' '))
            .Where(line => !TableRow.IsComment(line, ';'))
            .TakeLast(Voters)
            .Select(Unquoted)
            .ToList();
        bool HasMajority(char separator) => 2 * voters.Count(line => line.Contains(separator)) > voters.Count;
        return Separators.FirstOrDefault(HasMajority, ',');
    }

    private static bool HasSettingsAtTheSide(List<TableRow> rows) =>
        rows is [var first, .., var last]
        && Compiler.Names.Same(first[0], "Record Length")
        && !CellValues.TryTime(last[0], out _)
        && CellValues.TryTime(last[ColumnsOfSettings], out _);

    /// <summary>A title may be a date or a number. It stands alone, and is not as wide as the table.</summary>
    private static int FirstSample(List<TableRow> table)
    {
        int first = table.FindIndex(row => row.IsData);
        while (first >= 0 && first + 1 < table.Count && !table[first + 1].IsData)
        {
            int next = table.FindIndex(first + 1, row => row.IsData);
            if (next < 0 || table[next].Width <= table[first].Width)
            {
                break;
            }

            first = next;
        }

        // Levels behind a time that cannot be read are a damaged sample, if the names stand above them.
        bool followsDamagedSample =
            first >= 2
            && table[first - 1] is { Width: > 1 } before
            && before.Width == table[first].Width
            && before.Width == table[first - 2].Width
            && before.Cells.Take(before.Width).Skip(1).All(cell => CellValues.TryNumber(cell, out _))
            && !table[first - 2].Cells.Any(cell => CellValues.TryNumber(cell, out _))
            && !Compiler.Names.Same(before[0], "x-axis");
        return followsDamagedSample ? first - 1 : first;
    }

    /// <summary>Some programs write the columns' names as the last comment.</summary>
    private TableRow? HeadingInComment(List<TableRow> comments)
    {
        if (
            comments is not [.., { Line: var last }]
            || last.Text.TrimStart() is not ['#', .. var text]
            || text.Contains(':')
        )
        {
            return null;
        }

        var heading = TableRow.Of(last with { Text = text }, Separator);
        return heading.Width > 1 && heading.Width == Samples[0].Width ? heading : null;
    }
}
