using System.Text.RegularExpressions;
using Linescan.Compiler;

namespace Linescan.Cli.Documents;

/// <summary>Makes any text read as itself in CommonMark and in GitHub's Markdown.</summary>
internal static partial class MarkdownText
{
    private const string WithBackslash = @"\$0";

    /// <summary>
    /// For a heading or a cell. Marks that cannot act stay bare, so that the page reads well unrendered.
    /// </summary>
    public static string Escape(string text) => InlineMarkup().Replace(Names.OneLine(text), WithBackslash);

    /// <summary>At the start of a line, further marks begin a list, a rule or a block of code.</summary>
    public static string EscapeParagraph(string text) => BlockMarkup().Replace(Escape(text.Trim()), WithBackslash);

    [GeneratedRegex(
        """
            [\\`*~\[\]<>|&\#$^@]                          # These can act anywhere.
            | (?<![\p{L}\p{N}])_ | _(?![\p{L}\p{N}])      # An underscore inside a word cannot.
            | :(?=[^\s])                                  # A link, or an emoji's name.
            | (?<=www)\.                                  # A link without a scheme.
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase
    )]
    private static partial Regex InlineMarkup();

    [GeneratedRegex(@"^[-+=:]|(?<=^[0-9]+)[.)](?=\s|$)")]
    private static partial Regex BlockMarkup();
}
