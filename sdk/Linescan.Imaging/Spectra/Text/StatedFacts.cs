using System.Globalization;
using System.Text.RegularExpressions;

namespace Linescan.Imaging;

/// <summary>What the lines above the data say about it, as "key = value" or "key: value".</summary>
internal sealed partial class StatedFacts(TextTable table)
{
    /// <summary>The polynomial from pixel to nm, lowest power first.</summary>
    public double[]? Coefficients =>
        Find("coefficients") is { Numbers: [_, not 0, ..] and { Length: <= 8 } numbers } ? numbers : null;

    public (int Line, double Count)? Length =>
        (Find("datalength") ?? Find("Number of Pixels in Processed Spectrum")) is (int line, [double count])
            ? (line, count)
            : null;

    public FrameMap? Map(int pixels) =>
        (Find("darkstart")?.Numbers, Find("darklength")?.Numbers) is ([>= 0 and var start], [>= 1 and var count])
        && start + count < pixels / 2
            ? new FrameMap((int)start..(int)(start + count), (int)(start + count)..pixels)
            : null;

    [GeneratedRegex(@"[-+]?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?")]
    private static partial Regex WithPoint();

    [GeneratedRegex(@"[-+]?[0-9]+(,[0-9]+)?([eE][-+]?[0-9]{1,2})?")]
    private static partial Regex WithComma();

    private (int Line, double[] Numbers)? Find(string key)
    {
        foreach (var row in table.Others.TakeWhile(row => row.Line < table.Data[0].Line))
        {
            string text = row.Text.Replace(';', ' ').Replace('\t', ' ').TrimStart('#', '"', ' ', ',');
            if (
                text.StartsWith(key, StringComparison.OrdinalIgnoreCase)
                && text[key.Length..].TrimStart(' ', ',') is ['=' or ':', .. var value]
            )
            {
                var numbers = (
                    value.Contains('.', StringComparison.Ordinal) || table.Dialect.DecimalMark == '.'
                        ? WithPoint()
                        : WithComma()
                ).Matches(value);
                return (
                    row.Line,
                    [
                        .. numbers
                            .Select(match => double.Parse(match.Value.Replace(',', '.'), CultureInfo.InvariantCulture))
                            .TakeWhile(number => Math.Abs(number) < 1e30),
                    ]
                );
            }
        }

        return null;
    }
}
