using System.Globalization;
using System.Text.RegularExpressions;

namespace Linescan.Cli.Captures;

/// <summary>Reads the tables that sigrok and Saleae Logic export: perhaps a time, then a column for each channel.</summary>
internal sealed partial class CsvReader : CaptureReader
{
    private const long Nanosecond = 1000;

    private readonly bool[] _required = new bool[MostChannels];
    private readonly char _separator;
    private readonly int _columns;
    private readonly int _firstChannel;

    // The step of sigrok's time column: the sample period cut down to whole units, 41 for 41.67 ns.
    private readonly decimal? _cutPeriod;
    private decimal _picosecondsPerCount;
    private bool _rowWaits;
    private long _rows;

    public CsvReader(CaptureText text, SigrokHeader header, decimal? samplePeriod)
        : base(text)
    {
        string first = text.Line.Trim().ToString();
        string unquoted = string.Concat(first.Split('"').Where((_, i) => i % 2 == 0));
        _separator = ";\t".FirstOrDefault(unquoted.Contains, ',');
        var labels = Labels(first);
        _columns = labels.Count;
        _rowWaits = labels.All(label => TryNumber(label, out _));
        var time = TimeLabel().Match(labels[0]);
        bool hasTime = _rowWaits ? labels[0] is not ("0" or "1") || (header.ChannelNames.Length > 0 && _columns > header.ChannelNames.Length && labels[0] == "1") : time.Success;
        _firstChannel = hasTime ? 1 : 0;
        CheckChannelCount(_columns - _firstChannel);
        if (labels.Skip(1).Any(label => label.StartsWith("Time", StringComparison.OrdinalIgnoreCase) && label.Contains('[')))
        {
            throw text.Fault("Only the first column may hold times. Export the digital channels with one time column for all.");
        }

        foreach (var (label, slot) in labels.Skip(_firstChannel).Select((label, slot) => (label, slot)))
        {
            bool unnamed = _rowWaits || label == "logic";
            Channels.Add(new CaptureChannel("", unnamed ? header.ChannelNames.ElementAtOrDefault(slot) ?? $"D{slot}" : label, slot));
        }

        SamplePeriod = header.SamplePeriod;
        string unit = time.Groups["unit"].Value.ToLowerInvariant();
        if (!hasTime || unit.StartsWith("sample", StringComparison.Ordinal))
        {
            SamplePeriod ??= samplePeriod;
            _picosecondsPerCount = SamplePeriod ?? throw text.Fault("This is no VCD, and no CSV with a time column such as 'Time [s]' or a sample rate. If its rows are samples, give their period with --resolution.");
            return;
        }

        _picosecondsPerCount = UnitOf(unit) ?? SigrokUnit(header) ?? throw text.Fault("The time column has no unit. Name it 'Time [s]' or 'Time [ns]', or keep sigrok's header.");
        _cutPeriod = SamplePeriod / _picosecondsPerCount is decimal period and >= 1 ? Math.Floor(period) : null;
        TimeUnit = (long)Math.Min(Nanosecond, _picosecondsPerCount);
    }

    public override void Require(int slot) => _required[slot] = true;

    public override bool Next()
    {
        while (_rowWaits || Text.NextLine())
        {
            _rowWaits = false;
            var row = Text.Line.Trim();
            if (row is not ([';', ..] or ['#', ' ', ..]) && !row.StartsWith("META ") && !row.StartsWith("FRAME-") && row.ContainsAnyExcept(_separator))
            {
                ReadRow(row);
                _rows++;
                return true;
            }
        }

        return false;
    }

    private static decimal? UnitOf(string unit) => unit switch
    {
        "s" or "seconds" => 1e12m,
        "ms" or "milliseconds" => 1e9m,
        "us" or "µs" or "μs" or "microseconds" => 1e6m,
        "ns" or "nanoseconds" => 1e3m,
        "ps" or "picoseconds" => 1m,
        _ => null,
    };

    /// <summary>Under a bare "Time", sigrok counts in the largest unit that is no longer than a sample.</summary>
    private static decimal? SigrokUnit(SigrokHeader header) =>
        header.SamplePeriod is { } period ? Enumerable.Range(0, 5).Select(power => (decimal)Math.Pow(1000, power)).Last(unit => unit <= period) : null;

    [GeneratedRegex(@"^(?:time(?:stamp)?\s*(?:[\[(](?<unit>.*)[\])])?|(?<unit>samples?|(?:milli|micro|nano|pico)?seconds))$", RegexOptions.IgnoreCase)]
    private static partial Regex TimeLabel();

    private List<string> Labels(string line)
    {
        var (labels, start, quoted) = (new List<string>(), 0, false);
        line = line.TrimEnd(_separator);
        for (int i = 0; i <= line.Length; i++)
        {
            if (i == line.Length || (line[i] == _separator && !quoted))
            {
                CheckChannelCount(labels.Count);
                labels.Add(line[start..i].Trim().Trim('"').Trim());
                start = i + 1;
            }
            else
            {
                quoted ^= line[i] == '"';
            }
        }

        return labels;
    }

    private void ReadRow(ReadOnlySpan<char> row)
    {
        int column = 0;
        for (int start = 0, end; start <= row.Length; start = end + 1, column++)
        {
            for (end = start; end < row.Length && row[end] != _separator;)
            {
                end++;
            }

            var cell = end - start == 1 ? row[start..end] : row[start..end].Trim().Trim('"');
            if (column < _firstChannel)
            {
                ReadTime(cell);
            }
            else if (column >= _columns && !cell.IsEmpty)
            {
                throw Text.Fault($"The row has more than {_columns} columns. A decimal comma needs semicolons between the columns.");
            }
            else if (column < _columns && _required[column - _firstChannel])
            {
                Levels[column - _firstChannel] = cell switch
                {
                    ['0'] => Logic.Low,
                    ['1'] => Logic.High,
                    ['x' or 'X' or 'z' or 'Z'] => Logic.Unknown,
                    _ => throw Text.Fault($"{Quote(cell)} in channel {Quote(Channels[column - _firstChannel].Name)} is not 0, 1 or X."),
                };
            }
        }

        if (column < _columns)
        {
            throw Text.Fault($"The row has {column} of {_columns} columns.");
        }

        if (_firstChannel == 0)
        {
            MoveTo(ToPicoseconds(_rows, _picosecondsPerCount));
        }
    }

    private void ReadTime(ReadOnlySpan<char> cell)
    {
        if (!TryNumber(cell, out decimal count))
        {
            throw Text.Fault($"{Quote(cell)} is not a time. It must be a plain number, counted from any point of the capture.");
        }

        // sigrok 0.5 starts at one cut period and adds that up, so its times drift from the true ones.
        if (_rows == 0 && count == _cutPeriod)
        {
            (_picosecondsPerCount, TimeUnit) = (SamplePeriod!.Value / count, 1);
        }

        long time = ToPicoseconds(count, _picosecondsPerCount);
        if (_rows == 1 && time == 0 && Time == 0)
        {
            throw Text.Fault("The time stays at 0, as sigrok-cli writes it when it converts a file. Convert to VCD, or to CSV without time=true.");
        }

        MoveTo(time);
    }

    private bool TryNumber(ReadOnlySpan<char> cell, out decimal number)
    {
        Span<char> plain = stackalloc char[Math.Min(cell.Length, 64)];
        cell[..plain.Length].Replace(plain, ',', '.');
        return decimal.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out number) && plain.Length == cell.Length;
    }
}
