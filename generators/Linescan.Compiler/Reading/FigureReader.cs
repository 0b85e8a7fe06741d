using Linescan.Compiler.Definitions;
using Linescan.Compiler.Sections;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Reading;

/// <summary>Reads a sensor's electro-optical table.</summary>
internal static class FigureReader
{
    private const int MostCount = 10_000;
    private const double MostRatio = 1e9;

    public static Figures Read(Section mode)
    {
        var known = mode["figures"]
            .Section()
            .Entries()
            .Select(entry =>
                entry.NameAsValue.Name(Figures.Known.Keys, "figure") is { } key
                    ? Known(key, entry.Value.Section())
                    : AsText(entry.Name, entry.Value.Section())
            );
        var other = (mode["otherFigures"].Optional?.Section().Entries() ?? []).Select(entry =>
            AsText(entry.Name, entry.Value.Section())
        );
        return new Figures([.. known, .. other]);
    }

    private static Figure AsText(string key, Section row)
    {
        row.Source();
        string Cell(string column) => row[column].Node?.Text ?? "";
        return new Figure(
            key,
            row["symbol"].Optional?.Text() ?? "",
            row.Description(),
            Rating.Empty,
            Cell("min"),
            Cell("typ"),
            Cell("max")
        );
    }

    private static Figure Known(string key, Section row)
    {
        Bound? Ratio(string column) => row[column].Optional is { } cell ? new Bound(cell.Number(1, MostRatio)) : null;
        var at = key is "prnu" or "neighbourStep" ? row["at"].Optional : null;
        var isShare = at?.Node!.Text.TrimEnd() is [.., '%'];
        return AsText(key, row) with
        {
            Rating = Figures.Known[key] is { } dimension
                ? row.Rating(dimension)
                : new Rating(Ratio("min"), Ratio("typ"), Ratio("max")),
            Formula =
                Figures.Formulas.TryGetValue(key, out var choices) && row["formula"].Optional is { } formula
                    ? Choose(formula, choices)
                    : null,
            Count = key is "prnu" or "noise"
                ? row[key == "prnu" ? "pixels" : "lines"].Optional?.Integer(2, MostCount)
                : null,
            AtVolts = isShare ? null : at?.Positive(Dimension.Voltage),
            AtShare = isShare ? at?.Positive(Dimension.Fraction) : null,
            BlueAtShare = key == "prnu" ? row["blueAt"].Optional?.Positive(Dimension.Fraction) : null,
        };
    }

    private static Formula? Choose(Value value, Formula[] choices)
    {
        var names = choices
            .Select(choice => choice.ToString())
            .Select(name => char.ToLowerInvariant(name[0]) + name.Substring(1))
            .ToList();
        return value.Name(names, "formula") is { } chosen ? choices[names.IndexOf(chosen)] : null;
    }
}
