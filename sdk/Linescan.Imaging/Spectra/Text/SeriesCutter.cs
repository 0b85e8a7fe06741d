using Linescan.Compiler;

namespace Linescan.Imaging;

/// <summary>Cuts a table into series of one length: its rows, its columns, or the blocks of its columns.</summary>
internal static class SeriesCutter
{
    public static List<Series> Cut(TextTable table, bool? inRows, List<string> notices)
    {
        var (rows, columns) = (table.Data.Count, table.Width);
        var (shorter, longer) = (Math.Min(rows, columns), Math.Max(rows, columns));
        if (inRows is null && (shorter >= 1000 || (shorter >= 128 && longer < 2 * shorter)))
        {
            throw table.File.Fault(
                $"with {rows} rows of {columns} cells, the frames may lie either way. Say whether they are rows or columns"
            );
        }

        var series = inRows ?? columns > rows ? Rows(table) : Columns(table, notices);
        int pixels = series.FirstOrDefault()?.Values.Length ?? 0;
        return pixels is >= Spectrum.LeastPixels and <= Spectrum.MostPixels
            ? series
            : throw table.File.Fault(
                table.Data[0].Line,
                $"a frame must have from {Spectrum.LeastPixels} to {Spectrum.MostPixels} values, and the one that starts here has {pixels}"
            );
    }

    private static List<Series> Rows(TextTable table)
    {
        var data = table.Data;
        bool hasAxis =
            data.Count > 1
            && data[0].Numbers >= Spectrum.LeastPixels
            && new Series("", [.. data[0].Cells.Where(double.IsFinite)], _ => 0).IsAxis;
        bool IsLabel(int column) =>
            (
                data.TrueForAll(row => double.IsNaN(row[column]))
                && !Dialect.IsMissingNumber(table.CellsOf(data[0]).ElementAtOrDefault(column) ?? "")
            )
            || (hasAxis && double.IsNaN(data[0][column]))
            || Series.NamesAnIndex(table.Header.ElementAtOrDefault(column) ?? "")
            || (
                column == 0
                && data.Count > 1
                && data[0][0] is 0 or 1 or > 1e8
                && data.Zip(data.Skip(1))
                    .All(pair =>
                        pair.First[0] > 1e8 ? pair.Second[0] >= pair.First[0] : pair.Second[0] == pair.First[0] + 1
                    )
            );

        int first = Enumerable.Range(0, Math.Min(table.Width, Spectrum.LeastPixels)).TakeWhile(IsLabel).Count();
        int end = data.Max(row => Array.FindLastIndex(row.Cells, double.IsFinite)) + 1;
        return data.ConvertAll(row => new Series(
            first > 0 ? table.CellsOf(row)[0] : "",
            [.. Enumerable.Range(first, Math.Max(0, end - first)).Select(column => table.Require(row, column))],
            _ => row.Line
        ));
    }

    private static List<Series> Columns(TextTable table, List<string> notices)
    {
        var data = table.Data;
        string NameOf(int column) => table.Header.ElementAtOrDefault(column) ?? "";

        // These two have gaps where the reference was too weak, and are no frames.
        bool IsDerived(int column) =>
            table.Header.Contains(SpectrumCsv.Signal)
            && NameOf(column) is SpectrumCsv.Transmittance or SpectrumCsv.Absorbance;
        var used = Enumerable
            .Range(0, table.Width)
            .Where(column => !IsDerived(column) && data.Exists(row => double.IsFinite(row[column])))
            .ToList();
        if (used.Count == 0 || (long)used.Count * data.Count > Spectrum.MostValues)
        {
            throw table.File.Fault(data[0].Line, "the rows from here on do not form a table of numbers");
        }

        var whole = used.ConvertAll(column => new Series(
            NameOf(column),
            [.. data.Select(row => table.Require(row, column))],
            i => data[i].Line
        ));
        int length = BlockLength(table, whole, notices);
        return
        [
            .. Enumerable
                .Range(0, data.Count / length)
                .SelectMany(block =>
                    whole.Select(column => new Series(
                        column.Name,
                        column.Values[(block * length)..((block + 1) * length)],
                        i => data[(block * length) + i].Line
                    ))
                ),
        ];
    }

    /// <summary>
    /// Frames that follow each other down the file show by an axis that starts again, or by what stands between them.
    /// </summary>
    private static int BlockLength(TextTable table, List<Series> columns, List<string> notices)
    {
        var (data, lead) = (table.Data, columns[0]);
        var between = table.Others.FindAll(row => row.Line > data[0].Line && row.Line < data[^1].Line);
        var lines = data.ConvertAll(row => row.Line);
        int PlaceOf(TextRow row) => ~lines.BinarySearch(row.Line);

        int repeat = Array.IndexOf(lead.Values, lead.Values[0], Math.Min(Spectrum.LeastPixels, data.Count));
        bool restarts = columns.Count > 1 && repeat > 0 && (lead with { Values = lead.Values[..repeat] }).IsAxis;
        bool runsOn = columns.Count > 1 && !restarts && columns.Exists(column => column.IsAxis || column.Counts);
        List<int> starts =
            restarts
                ?
                [
                    .. Enumerable
                        .Range(1, data.Count - 1)
                        .Where(i => lead.Values[i] == lead.Values[0] && lead.Values[i - 1] != lead.Values[0]),
                ]
            : runsOn ? []
            : [.. between.Select(PlaceOf).Distinct()];
        int length = starts.Count > 0 ? starts[0] : data.Count;
        if (
            between.Find(row =>
                row.Cells.Length > 0
                && (PlaceOf(row) % length != 0 || data.Count % length != 0 || length < Spectrum.LeastPixels)
            ) is
            { } stray
        )
        {
            throw table.File.Fault(
                stray.Line,
                $"{Names.Quote(stray.Text)} stands among the values, and is not a row of numbers"
            );
        }

        foreach (
            var (start, end) in starts
                .Zip(starts.Skip(1).Append(data.Count))
                .Where(block => block.Second - block.First != length)
        )
        {
            throw table.File.Fault(
                data[start].Line,
                $"the frame that starts here has {end - start} values, but the first has {length}"
            );
        }

        var gaps = Enumerable.Range(1, data.Count - 1).Where(i => lines[i] > lines[i - 1] + 1).ToList();
        if (starts.Count > 0 || runsOn || gaps.Count == 0)
        {
            return length;
        }

        // An empty row may part two frames or be a slip. Frames are of one length, and look alike.
        if (
            gaps[0] >= Spectrum.LeastPixels
            && lead.Values.Chunk(gaps[0]).ToList() is var blocks
            && blocks
                .Zip(blocks.Skip(1))
                .Any(pair =>
                    pair.First.Length == pair.Second.Length && Statistics.Correlation(pair.First, pair.Second) > 0.8
                )
        )
        {
            return
                data.Count % gaps[0] == 0
                && Enumerable.Range(1, blocks.Count - 1).All(block => gaps.BinarySearch(block * gaps[0]) >= 0)
                ? gaps[0]
                : throw table.File.Fault(
                    lines[gaps[0]] - 1,
                    "empty rows seem to part frames, but these differ in length"
                );
        }

        notices.Add($"Empty rows among the values were skipped, the first at line {lines[gaps[0] - 1] + 1}.");
        return length;
    }
}
