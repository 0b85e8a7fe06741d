using System.Text.RegularExpressions;
using Linescan.Compiler;

namespace Linescan.Captures;

/// <summary>Works out each column's name and unit from the rows above the samples.</summary>
internal sealed partial class TableHeading
{
    private readonly TableStart _start;

    public TableHeading(TableStart start)
    {
        _start = start;
        var (names, units) = NamesAndUnits();
        Line = (names ?? units ?? start.Samples[0]).Line.Number;
        List<string?> labels =
            names is not null ? [.. Labels(names)]
            : start.FirstColumn > 0 ? SideLabels()
            : [];
        TakeTimeBase(labels, units);
        int width = names is not null ? labels.Count : start.Samples[0].Width;
        Columns =
        [
            .. Enumerable
                .Range(0, width)
                .Select(index => new TableColumn(
                    index,
                    labels.ElementAtOrDefault(index) ?? "",
                    units?[index] ?? "",
                    start.Samples
                )
                {
                    IsSetting = index < labels.Count && labels[index] is null,
                }),
        ];
    }

    public long Line { get; }

    public List<TableColumn> Columns { get; }

    /// <summary>The seconds at sample 0, where the heading states them.</summary>
    public decimal? StartSeconds { get; private set; }

    /// <summary>The seconds from one sample to the next, where the heading states them.</summary>
    public decimal? IncrementSeconds { get; private set; }

    /// <summary>Such as "Second,Volt", "(ms),(V)" or "Sequence,Volt,-1e-3,2e-6".</summary>
    private static bool HoldsUnits(TableRow row)
    {
        static bool IsUnit(string cell) =>
            cell is "" or "-" or ['(' or '[', .., ')' or ']']
            || CellValues.VoltUnitOf(cell) is not null
            || CellValues.TimeUnitOf(cell) is not null
            || cell.ToUpperInvariant() is "VALUE" or "AMPERE";

        return row[0].ToUpperInvariant() is "SEQUENCE" or "COUNTER"
            ? row.Cells.Skip(1).All(cell => IsUnit(cell) || CellValues.TryNumber(cell, out _))
            : row.Cells.All(IsUnit);
    }

    [GeneratedRegex(@"^(?<name>t0|tInc)\s*=(?<value>.*)$", RegexOptions.IgnoreCase)]
    private static partial Regex TimeBaseCell();

    private (TableRow? Names, TableRow? Units) NamesAndUnits()
    {
        // One cell above several columns is a title, or a remark below the names.
        var rows = _start.Headings.FindAll(row => row.Width > 1 || _start.Samples[0].Width == 1 || HoldsUnits(row));
        if (rows is not [.., var last])
        {
            return (null, null);
        }

        if (!HoldsUnits(last))
        {
            return (last, null);
        }

        // The names of settings have several words, such as "Horizontal Scale".
        static bool IsSetting(TableRow row) => row[0].Contains(' ') && row[0] is not [.., ')' or ']'];
        return (rows is [.., var above, _] && !IsSetting(above) ? above : null, last);
    }

    private List<string> Labels(TableRow names)
    {
        var labels = new List<string>();
        foreach (string cell in names.Cells.Take(names.Width))
        {
            // Where spaces part the cells, "Time [s]" has been cut in two.
            if (_start.Separator == ' ' && cell is ['[' or '(', ..] && labels.Count > 0)
            {
                labels[^1] += " " + cell;
            }
            else
            {
                labels.Add(cell);
            }
        }

        return labels;
    }

    /// <summary>
    /// Each channel has six columns of its own: three of settings, the time, the voltage and an empty one.
    /// </summary>
    private List<string?> SideLabels()
    {
        const int ColumnsOfChannel = 6;
        var source = _start.SideRows.Find(row => Names.Same(row[0], "Source"));
        return
        [
            .. Enumerable
                .Range(0, _start.Samples[0].Width)
                .Select(index =>
                    (index % ColumnsOfChannel) switch
                    {
                        0 => "Time",
                        1 => source?[index] is [_, ..] name ? name : $"CH{(index / ColumnsOfChannel) + 1}",
                        _ => null,
                    }
                ),
        ];
    }

    /// <summary>Rigol's scopes put the time base where further columns would be.</summary>
    private void TakeTimeBase(List<string?> labels, TableRow? units)
    {
        static decimal? Number(string? cell) => CellValues.TryNumber(cell?.Trim(), out decimal number) ? number : null;
        int start = labels.FindIndex(label => Names.Same(label, "Start"));
        if (units is not null && start > 0 && Names.Same(labels.ElementAtOrDefault(start + 1), "Increment"))
        {
            (StartSeconds, IncrementSeconds) = (Number(units[start]), Number(units[start + 1]));
            labels.RemoveRange(start, labels.Count - start);
        }

        while (labels is [.., { } last] && TimeBaseCell().Match(last) is { Success: true } cell)
        {
            decimal? seconds = Number(cell.Groups["value"].Value);
            bool isStart = Names.Same(cell.Groups["name"].Value, "t0");
            (StartSeconds, IncrementSeconds) = isStart ? (seconds, IncrementSeconds) : (StartSeconds, seconds);
            labels.RemoveAt(labels.Count - 1);
        }

        IncrementSeconds = IncrementSeconds is >= 1e-12m and <= 1 ? IncrementSeconds : null;
    }
}
