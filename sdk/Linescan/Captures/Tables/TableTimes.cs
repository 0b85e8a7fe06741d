using Linescan.Compiler;

namespace Linescan.Captures;

/// <summary>
/// Finds where a table's times come from: a column of times, a column that counts samples, or the rows themselves.
/// A column that may hold times is never passed over, since rows that are changes would then be taken for samples.
/// </summary>
internal sealed class TableTimes
{
    // From the picosecond to the second.
    private static readonly decimal[] Units = [1m, 1e3m, 1e6m, 1e9m, 1e12m];

    private readonly TableStart _start;
    private readonly List<TableColumn> _columns;

    public TableTimes(TableStart start, TableHeading heading)
    {
        (_start, _columns) = (start, heading.Columns.FindAll(column => !column.IsSetting));
        Column = _columns.Find(column => column.IsCalledTime)
            ?? _columns.Find(column => column.RunsOneWay && !IsIndex(column))
            ?? UnnamedFirstColumn();
        Twins = _columns.FindAll(column => Column is not null && column != Column && IsTwin(column, Column));
        if (Column is null)
        {
            Column = _columns.Find(IsIndex);
            CountsSamples = true;
        }
    }

    /// <summary>Null where the rows are the samples.</summary>
    public TableColumn? Column { get; }

    /// <summary>Further columns of times, which must say the same. Some instruments give each channel one.</summary>
    public List<TableColumn> Twins { get; }

    /// <summary>Whether the column, or else the row's number, counts sample periods.</summary>
    public bool CountsSamples { get; }

    public string Title =>
        Column!.Label.Length > 0 ? $"The column {Names.Quote(Column.Label)}" : $"Column {Column.Index + 1}";

    /// <summary>The picoseconds in a time of 1, as far as the file tells.</summary>
    public decimal? OwnUnit => Column!.TimeUnit ?? (_start.Settings.CountsSeconds ? CellValues.Second : SigrokUnit);

    /// <summary>Under a bare "Time", sigrok counts whole units: the largest that is no longer than a sample.</summary>
    private decimal? SigrokUnit =>
        _start.Settings is { IsFromSigrok: true, SamplePeriod: { } period }
        && Column!.Label is "" or "Time"
        && Column.Values.TrueForAll(cell => cell.All(char.IsAsciiDigit))
            ? Units.Last(unit => unit <= period)
            : null;

    private static bool IsTwin(TableColumn column, TableColumn time) =>
        column.IsCalledTime && column.TimeUnit == time.TimeUnit && (column.Label == time.Label || !column.HoldsLevels);

    // A data frame's export leaves the heading of its index empty.
    private bool IsIndex(TableColumn column) =>
        column.IsCalledIndex
            ? !column.HoldsLevels || column.Index == 0 && column.Values.Count <= 2
            : column is { Label: "", CountsRows: true } && _columns.Exists(other => other.Label.Length > 0);

    /// <summary>Without a heading, sigrok's list of channels shows that there is a column more.</summary>
    private TableColumn? UnnamedFirstColumn() =>
        _columns is [{ Label: "" } first, ..]
        && _start.Settings.ChannelNames.Length == _columns.Count - 1
        && _columns.Count > 1
            ? first
            : null;
}
