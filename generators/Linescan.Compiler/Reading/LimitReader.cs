using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Sections;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Reading;

/// <summary>Reads a part's timing table.</summary>
internal static class LimitReader
{
    public static IReadOnlyList<Limit> Read(Value value, SignalReader signals, IReadOnlyList<Pin> pins)
    {
        var entries = value.Section().Entries();
        List<string> symbols = [Limit.PixelSymbol, .. entries.Select(entry => entry.Name)];
        var limits = entries
            .Select(entry => (entry.Name, Row: entry.Value.Section()))
            .Select(entry => Read(entry.Name, entry.Row, signals, symbols) with { Below = Below(entry.Row, pins) })
            .ToList();
        for (var i = 0; i < limits.Count; i++)
        {
            if (!RefersSoundly(limits[i], limits))
            {
                entries[i]
                    .Value.Report(
                        Rules.Inconsistent,
                        "Only a maximum may refer to another limit, and both must start at the same edge, as in \"t3 - 100 ns\"."
                    );
            }
        }

        return limits;
    }

    public static Limit? Named(Value? value, IReadOnlyList<Limit> limits) =>
        value?.Name(limits.Select(limit => limit.Symbol), "limit") is { } symbol
            ? limits.First(limit => limit.Symbol == symbol)
            : null;

    private static Limit Read(string symbol, Section row, SignalReader signals, List<string> symbols)
    {
        var description = row.Description();
        row.Source();
        if (row["edgesSource"].Node is not null)
        {
            row.Source("edgesSource", " (edges)");
        }

        if (row["between"].Optional is { } between)
        {
            var eitherOrder = row["eitherOrder"].Optional?.Flag() ?? false;
            var afterOnly = row["afterOnly"].Optional?.Flag() ?? false;
            return new IntervalLimit(
                symbol,
                description,
                row.Rating(Dimension.Time, symbols),
                signals.Pairs(between),
                eitherOrder || afterOnly
            )
            {
                AfterOnly = afterOnly && !eitherOrder,
                VoltsApart = row["voltsApart"].Optional?.Positive(Dimension.Voltage),
            };
        }

        if (row["steady"].Optional is { } steady)
        {
            return new SteadyLimit(
                symbol,
                description,
                signals.Levels(steady),
                Names.Same(row["while"].Node?.Text, "readout") ? [] : signals.Levels(row["while"])
            );
        }

        return row["transition"].Optional is { } transition
                ? new TransitionLimit(symbol, description, row.Rating(Dimension.Time), signals.Edges(transition))
            : row["frequency"].Optional is { } clocks
                ? new PeriodLimit(symbol, description, AsPeriod(row), signals.Pins(clocks))
            : row["period"].Optional is { } period
                ? new PeriodLimit(symbol, description, row.Rating(Dimension.Time), signals.Pins(period))
            : row["duty"].Optional is { } duty
                ? new DutyLimit(symbol, description, row.Rating(Dimension.Fraction), signals.Pins(duty))
            : new Limit(symbol, description, row.Rating(Dimension.Time));
    }

    private static (string, double)? Below(Section row, IReadOnlyList<Pin> pins) =>
        row["whileBelow"].Optional?.Section() is { } condition
            ? (
                condition["supply"].Name(PinReader.NamesOf(pins, PinKind.Supply), "supply") ?? "",
                condition["voltage"].Positive(Dimension.Voltage)
            )
            : null;

    private static Rating AsPeriod(Section row)
    {
        var frequency = row.Rating(Dimension.Frequency);
        if (frequency.Max is { Value: < 1 } && row["max"].Context.IsClean)
        {
            row["max"].Report(Rules.BadValue, "The highest frequency must be 1 Hz or more.");
        }

        static Bound? Inverse(Bound? bound) => bound is { Value: >= 1 } ? bound with { Value = 1 / bound.Value } : null;
        return new Rating(Inverse(frequency.Max), Inverse(frequency.Typ), Inverse(frequency.Min));
    }

    // With a common start, "at most t3 - 100 ns" is a plain distance between the two ends.
    private static bool RefersSoundly(Limit limit, List<Limit> all)
    {
        if (limit.Rating.Min?.Symbol is not (null or Limit.PixelSymbol) || limit.Rating.Typ?.Symbol is not null)
        {
            return false;
        }

        return limit.Rating.Max?.Symbol is not { } symbol
            || symbol == Limit.PixelSymbol
            || (
                limit is IntervalLimit { Apart: false, Rating.Max.Factor: 1 } interval
                && all.Find(other => other.Symbol == symbol) is IntervalLimit { Apart: false } referred
                && referred.Rating.Max?.Symbol is null
                && interval.Pairs.All(pair => referred.Pairs.Any(theirs => theirs.From == pair.From))
            );
    }
}
