using System.Globalization;

namespace Linescan.Compiler;

/// <summary>How names that users type are compared, suggested and quoted.</summary>
internal static class Names
{
    private const int LongestQuote = 60;

    public static StringComparer Comparer => StringComparer.OrdinalIgnoreCase;

    public static bool Same(string? left, string? right) =>
        string.Equals(left, right, StringComparison.OrdinalIgnoreCase);

    /// <summary>Quotes a user's text so that a message stays one short line.</summary>
    public static string Quote(string text)
    {
        var shown = text.Length > LongestQuote ? text.Substring(0, LongestQuote) + "..." : text;
        return "'" + OneLine(shown) + "'";
    }

    public static string OneLine(string text) =>
        string.Concat(
            text.Select(c =>
                char.IsControl(c) || c is '\u2028' or '\u2029'
                    ? "\\u" + ((int)c).ToString("X4", CultureInfo.InvariantCulture)
                    : c.ToString()
            )
        );

    /// <summary>A sentence that offers the nearest choice, or all of them where none is near.</summary>
    public static string Offer(string typed, IEnumerable<string> choices)
    {
        var all = choices.Distinct(Comparer).ToList();
        return Nearest(typed, all) is { } nearest ? $"Did you mean {Quote(nearest)}?"
            : all.Count == 0 ? "There is none to choose from."
            : $"Choose from: {string.Join(", ", all)}.";
    }

    public static string? Nearest(string typed, IEnumerable<string> choices) =>
        typed.Length > LongestQuote
            ? null
            : choices
                .Select(choice =>
                    (Choice: choice, Distance: Distance(typed.ToUpperInvariant(), choice.ToUpperInvariant()))
                )
                .Where(candidate => candidate.Distance <= Math.Max(typed.Length > 3 ? 2 : 1, typed.Length / 3))
                .OrderBy(candidate => candidate.Distance)
                .Select(candidate => candidate.Choice)
                .FirstOrDefault();

    /// <summary>Joins names as a sentence would: "a, b and c".</summary>
    public static string List(IEnumerable<string> names)
    {
        var all = names.ToList();
        return all.Count < 2
            ? string.Concat(all)
            : string.Join(", ", all.Take(all.Count - 1)) + " and " + all[all.Count - 1];
    }

    private static int Distance(string left, string right)
    {
        var row = Enumerable.Range(0, right.Length + 1).ToArray();
        for (var i = 1; i <= left.Length; i++)
        {
            var diagonal = row[0];
            row[0] = i;
            for (var j = 1; j <= right.Length; j++)
            {
                var replaced = diagonal + (left[i - 1] == right[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replaced, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[right.Length];
    }
}
