namespace Linescan.Captures;

/// <summary>The half of the reader that gives each row its time.</summary>
internal sealed partial class TableReader
{
    private const long Nanosecond = 1000;

    private readonly TableTimes _times;

    // The picoseconds in a count of 1. Null where each cell names its own unit.
    private decimal? _unit;

    // The picoseconds at a count of 0.
    private long _startTime;

    // Times of day are counted from the first, which is kept here in seconds.
    private decimal? _firstClock;
    private bool _hasFixedDigits;

    private string NameTheUnit =>
        $"Give the unit with {Options.Names.TimeUnit}, such as 1s or 1ns, or put it in the heading, as in 'Time [s]'.";

    private void ChooseTimeBase()
    {
        SamplePeriod = (_heading.IncrementSeconds * CellValues.Second) ?? _start.Settings.SamplePeriod;
        if (_times.CountsSamples)
        {
            _unit = SamplePeriod ??= Options.ResolutionPicoseconds
                ?? throw Fault(
                    "This is no VCD, and no table with a time column such as 'Time [s]' or a sample rate. "
                        + $"If its rows are samples, give their period with {Options.Names.Resolution}."
                );
            _startTime = ToPicoseconds(_heading.StartSeconds ?? 0, CellValues.Second);
        }
        else
        {
            ChooseUnitOfColumn(_times.Column!.Values);
        }

        if (PrintedDigits.FirstAmbiguous(_times.Column?.Values ?? [], _start.Separator) is { } ambiguous)
        {
            throw Fault(
                $"The time {Quote(ambiguous)} can be read two ways: its mark may stand for decimals or thousands. "
                    + "Save the times without a thousands mark, or with more than three decimals."
            );
        }
    }

    private void ChooseUnitOfColumn(List<string> cells)
    {
        var times = cells.ConvertAll(cell => CellValues.TryTime(cell, out var time) ? time : default);
        bool cellsNameUnits = times.Exists(time => time.Unit is not null);
        _unit = UnitOfTimes(_times.OwnUnit);
        if (_unit is null && !cellsNameUnits)
        {
            throw Fault($"{_times.Title} holds times, but names no unit. {NameTheUnit}");
        }

        if (times.Count > 2 && times.Distinct().Count() == 1 && times[0].Count != 0)
        {
            throw Fault($"{_times.Title} stays at {Quote(cells[0])}, so it cannot time the rows. Export more digits.");
        }

        _hasFixedDigits = !cellsNameUnits && PrintedDigits.AreFixed(cells);
        TimeUnit = (long)Math.Ceiling(Math.Min(Nanosecond, _unit ?? Nanosecond));
        if (times is [{ IsClock: true } firstClock, ..])
        {
            int decimals = times.Max(time => time.Count.Scale);
            _firstClock = firstClock.Count;
            TimeUnit = Math.Max(Nanosecond, (long)((double)CellValues.Second / Math.Pow(10, decimals)));
        }
        else if (_start.Settings.IsFromSigrok && times is [var first, ..])
        {
            UndoSigroksDrift(first.Count);
        }
    }

    /// <summary>sigrok 0.5 cuts the sample period to whole units, 41 for 41.67 ns, and adds that up.</summary>
    private void UndoSigroksDrift(decimal firstCount)
    {
        if (SamplePeriod / _unit is decimal period and >= 1 && firstCount == Math.Floor(period))
        {
            (_unit, TimeUnit, _hasFixedDigits) = (SamplePeriod / firstCount, 1, false);
        }
    }

    /// <summary>
    /// Rows are taken for samples on the caller's word only if each column is known to hold a signal.
    /// </summary>
    private void RequireNoHiddenTimes()
    {
        bool IsUnexplained(TableColumn column) =>
            !column.HoldsLevels
            && column.Volts is null
            && !_wires.Exists(wire => wire.Column == column && (wire.Bit is not null || _required.Contains(wire)));

        bool statesRate = _heading.IncrementSeconds is not null || _start.Settings.SamplePeriod is not null;
        if (_times.CountsSamples && !statesRate && _signals.Find(IsUnexplained) is { } column)
        {
            string name = column.Label.Length > 0 ? Quote(column.Label) : $"{column.Index + 1}";
            throw Fault(
                $"Column {name} holds no levels, and may be the times. "
                    + "If it is, head it as in 'Time [s]', with times that rise; if the rows are samples, take it out."
            );
        }
    }

    private void ReadTime(ReadOnlySpan<char> line)
    {
        if (_times.Column is not { } column)
        {
            MoveTo(_startTime + ToPicoseconds(_rows, _unit!.Value));
            return;
        }

        var cell = Cell(line, column);
        long time = TimeOf(cell);
        if (_rows == 1 && time == Time && column.Values.TrueForAll(value => value == column.Values[0]))
        {
            throw Fault(
                $"The time stays at {cell}, as sigrok-cli writes it when it converts a file. "
                    + "Convert to VCD, or to CSV without time=true."
            );
        }

        foreach (var twin in _times.Twins)
        {
            if (!Cell(line, twin).SequenceEqual(cell))
            {
                throw Fault("The columns of times disagree. Export the channels with one time column for all.");
            }
        }

        MoveTo(time);
    }

    private long TimeOf(ReadOnlySpan<char> cell)
    {
        if (!CellValues.TryTime(cell, out var time) || time.IsClock != _firstClock.HasValue)
        {
            throw Fault(
                $"{Quote(cell)} is not a time like the others. "
                    + "Times are numbers, with or without a unit, or as in 2025-03-01T10:00:00.000012."
            );
        }

        if (time is { Count: 0, IsClock: false })
        {
            return _startTime;
        }

        decimal unit = time.Unit ?? _unit ?? throw Fault($"The time {Quote(cell)} has no unit. {NameTheUnit}");
        if (_hasFixedDigits)
        {
            // With an exponent, the last digit is worth more the further the time is from zero.
            double lastPlace = Math.Min(PrintedDigits.LastPlace(cell) * (double)unit, (double)CellValues.Second);
            TimeUnit = Math.Max(TimeUnit, (long)Math.Round(lastPlace));
        }

        return _startTime + ToPicoseconds(time.Count - (_firstClock ?? 0), unit);
    }
}
