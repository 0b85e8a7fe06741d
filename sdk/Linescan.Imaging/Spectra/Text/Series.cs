using System.Text.RegularExpressions;

namespace Linescan.Imaging;

/// <summary>One row or column of a table, with a value for each pixel.</summary>
/// <param name="Name">Its heading, or nothing.</param>
/// <param name="Values">The numbers.</param>
/// <param name="LineOf">The file's line on which a value stands.</param>
internal sealed partial record Series(string Name, double[] Values, Func<int, int> LineOf)
{
    public bool IsNamedDark => DarkName().IsMatch(Name);

    public bool IsNamedReference => ReferenceName().IsMatch(Name);

    public bool IsNamedWavelength => WavelengthName().IsMatch(Name);

    public bool IsNamedIndex => NamesAnIndex(Name);

    /// <summary>Whether it runs one way in even steps, as no measurement does. Rounding may repeat a value.</summary>
    public bool IsAxis
    {
        get
        {
            double mean = (Values[^1] - Values[0]) / (Values.Length - 1);
            return mean != 0
                && Steps.All(step =>
                    step / mean >= 0 && Math.Abs(step) <= Math.Max(3 * Math.Abs(mean), Math.Abs(mean) > 0.05 ? 1 : 0)
                );
        }
    }

    /// <summary>Whether it numbers the pixels, though perhaps with rows missing.</summary>
    public bool Counts =>
        !IsNamedWavelength && (Values[0] < 100 || IsNamedIndex) && Steps.Count(step => step == 1) > 0.8 * Values.Length;

    public IEnumerable<double> Steps => Values.Skip(1).Select((value, i) => value - Values[i]);

    public static bool NamesAnIndex(string name) => IndexName().IsMatch(name);

    [GeneratedRegex(@"^(dark|background)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DarkName();

    [GeneratedRegex(@"^(baseline|reference|ref\b)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ReferenceName();

    [GeneratedRegex(@"wavel|wellenl|lambda|λ|^nm|\bnm\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WavelengthName();

    [GeneratedRegex(
        @"^(pixel|px|index|element|number|frame|scan|time|timestamp)( ?(number|no\.?|#|[(\[].*))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex IndexName();
}
