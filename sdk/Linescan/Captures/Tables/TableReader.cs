namespace Linescan.Captures;

/// <summary>
/// Reads the tables that logic analysers and oscilloscopes export: perhaps a time, and a column for each channel.
/// </summary>
internal sealed partial class TableReader : CaptureReader
{
    private const int RawDataChannels = 32;

    private readonly CaptureText _text;
    private readonly TableStart _start;
    private readonly TableHeading _heading;
    private readonly Queue<NumberedLine> _readAhead;
    private readonly List<Range> _cells = [];
    private readonly List<TableColumn> _signals;
    private readonly List<Wire> _wires = [];
    private readonly List<Wire> _required = [];
    private readonly RowGaps _gaps = new();
    private long _line;
    private long _rows;

    public TableReader(CaptureText text, TableStart start, CaptureOptions options)
        : base(options)
    {
        (_text, _start, _heading) = (text, start, new TableHeading(start));
        (_line, _times) = (_heading.Line, new TableTimes(start, _heading));
        _readAhead = new Queue<NumberedLine>(start.Samples.Select(row => row.Line));
        _signals = _heading.Columns.FindAll(IsSignal);
        _signals.ForEach(AddChannels);
        ChooseTimeBase();
    }

    public override long? RowSpacing => _gaps.Spacing(TimeUnit, HasAnalogChannel);

    public override void Require(int slot)
    {
        var wire = _wires[slot];
        if (!_required.Contains(wire))
        {
            _required.Add(wire);
            wire.Comparator = wire.Bit is null && wire.Column.HoldsVoltages ? AddComparator(Channels[slot].Name) : null;
        }
    }

    public override bool Next()
    {
        if (_rows == 0)
        {
            RequireNoHiddenTimes();
        }

        while (NextLine(out var line))
        {
            if (!TableRow.IsComment(line.TrimStart(), _start.Separator) && SplitRow(line))
            {
                ReadTime(line);
                foreach (var wire in _required)
                {
                    Levels[wire.Slot] = LevelOf(wire, Cell(line, wire.Column));
                }

                _gaps.See(Time, SignalsHash(line));
                _rows++;
                return true;
            }
        }

        return false;
    }

    public override void Dispose() => _text.Dispose();

    protected override LinescanException Fault(string cause) => _text.Fault(_line, cause);

    protected override LinescanException FileFault(string cause) => _text.FileFault(cause);

    private bool IsSignal(TableColumn column) =>
        !column.IsSetting
        && column != _times.Column
        && !_times.Twins.Contains(column)
        && (column.Label.Length > 0 || column.Values.Count > 0);

    private void AddChannels(TableColumn column)
    {
        bool isRawData = _start.Settings.IsRawData && _signals.Count == 1;
        if ((column.PackedChannels ?? (isRawData ? [.. Enumerable.Range(0, RawDataChannels)] : null)) is { } numbers)
        {
            foreach (var (number, bit) in numbers.Select((number, bit) => (number, bit)))
            {
                Add($"D{number}", bit);
            }

            return;
        }

        // An oscilloscope counts its channels from 1, and an analyser from 0.
        int place = Channels.Count;
        string NameByPlace() =>
            _start.Settings.ChannelNames.ElementAtOrDefault(place)
            ?? (column.HoldsVoltages ? $"CH{place + 1}" : $"D{place}");
        Add(column.Label is "" or "logic" ? NameByPlace() : column.Name, bit: null);

        void Add(string name, int? bit)
        {
            CheckChannelCount(Channels.Count + 1);
            _wires.Add(new Wire(Channels.Count, column, bit));
            Channels.Add(new CaptureChannel("", name, Channels.Count));
        }
    }

    private bool NextLine(out ReadOnlySpan<char> line)
    {
        if (_readAhead.TryDequeue(out var early))
        {
            _line = early.Number;
            line = early.Text;
            return true;
        }

        bool hasLine = _text.NextLine();
        _line = _text.Number;
        line = _text.Line;
        return hasLine;
    }

    /// <summary>Finds a row's cells, and says whether any of them holds something.</summary>
    private bool SplitRow(ReadOnlySpan<char> line)
    {
        TableRow.Split(line, _start.Separator, _cells);
        int count = _cells.Count - _start.FirstColumn,
            filled = count,
            columns = _heading.Columns.Count;
        while (filled > 0 && TableRow.Trimmed(line[_cells[_start.FirstColumn + filled - 1]]).IsEmpty)
        {
            filled--;
        }

        if (filled > columns)
        {
            throw Fault(
                $"The row has more than {columns} columns. A decimal comma needs semicolons between the columns."
            );
        }

        return filled > 0 && count < columns ? throw Fault($"The row has {count} of {columns} columns.") : filled > 0;
    }

    private ReadOnlySpan<char> Cell(ReadOnlySpan<char> line, TableColumn column) =>
        TableRow.Trimmed(line[_cells[_start.FirstColumn + column.Index]]);

    private int SignalsHash(ReadOnlySpan<char> line)
    {
        int hash = 0;
        foreach (var column in _signals)
        {
            foreach (char letter in line[_cells[_start.FirstColumn + column.Index]])
            {
                hash = unchecked((hash * 31) + letter);
            }
        }

        return hash;
    }

    private Logic LevelOf(Wire wire, ReadOnlySpan<char> cell)
    {
        if (wire.Comparator is { } comparator)
        {
            return CellValues.TryVolts(cell, wire.Volts, out double volts)
                ? comparator.Compare(volts)
                : throw NotA("a voltage", cell);
        }

        if (wire.Bit is { } bit && cell is not ("" or "X"))
        {
            ulong bits = CellValues.TryBits(cell, out ulong read) ? read : throw NotA("a whole number", cell);
            return ((bits >> bit) & 1) == 1 ? Logic.High : Logic.Low;
        }

        return CellValues.LevelOf(cell) ?? (cell.IsEmpty ? Logic.Unknown : LevelOfNumber(cell));

        Logic LevelOfNumber(ReadOnlySpan<char> text)
        {
            bool isNumber = CellValues.TryNumber(text, out decimal number);
            if (isNumber && number is 0 or 1)
            {
                return number == 1 ? Logic.High : Logic.Low;
            }

            // A noiseless voltage reads as a level for as long as it stays at zero.
            bool wasHigh = Levels[wire.Slot] == Logic.High || wire.Column.Values.Exists(value => value.Contains('1'));
            if (isNumber && !decimal.IsInteger(number) && !wasHigh)
            {
                wire.Comparator = AddComparator(Channels[wire.Slot].Name);
                wire.Comparator.Compare(0);
                return LevelOf(wire, text);
            }

            throw NotA("0, 1 or X", text);
        }

        LinescanException NotA(string what, ReadOnlySpan<char> text) =>
            Fault($"{Quote(text)} in channel {Quote(Channels[wire.Slot].Name)} is not {what}.");
    }

    /// <summary>Where a channel's level stands: in a column of its own, or in one bit of a column.</summary>
    private sealed class Wire(int slot, TableColumn column, int? bit)
    {
        public int Slot => slot;

        public TableColumn Column => column;

        public int? Bit => bit;

        public double Volts { get; } = column.Volts ?? 1;

        /// <summary>Set where the column holds voltages.</summary>
        public Comparator? Comparator { get; set; }
    }
}
