using System.Globalization;
using System.Net;
using System.Text;

namespace Linescan.Simulation.Documents;

/// <summary>Makes any text safe inside XML and HTML.</summary>
internal static class Markup
{
    public static string Escape(string text) => WebUtility.HtmlEncode(OneLine(text));

    // XML cannot hold most control characters, even as references. Enumerating runes replaces lone surrogates.
    public static string OneLine(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune =>
                    Rune.IsControl(rune)
                    || rune.Value is 0xFFFE or 0xFFFF
                    || Rune.GetUnicodeCategory(rune) is UnicodeCategory.Format or UnicodeCategory.LineSeparator
                        ? " "
                        : rune.ToString()
                )
        );
}
