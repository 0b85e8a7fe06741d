using System.Text;
using Linescan.Simulation.Documents;
using static System.FormattableString;

namespace Linescan.Simulation.Diagrams;

/// <summary>
/// SVG shapes. Text is monospaced, so that its width is known without a font at hand, and lies above all lines.
/// </summary>
internal sealed class Canvas
{
    public const double Width = 1100,
        Margin = 20,
        FontSize = 11,
        LineHeight = 15,
        CharacterWidth = 0.61 * FontSize;
    public const string Ink = "#1a1a1a",
        Faint = "#a9b1ba",
        Shade = "#f0f2f5",
        Blue = "#0b57a4",
        Red = "#b3261e";

    /// <summary>The thickness of a signal's line.</summary>
    public const double SignalStroke = 1.3;

    private const double ParagraphGap = 6;

    // Widths are sums of fractions, so text that just fits may come out a hair too wide.
    private const double WidthTolerance = 0.01;
    private const char FirstEastAsian = '\u2E80';

    private readonly StringBuilder _shapes = new(),
        _texts = new();

    /// <summary>The top of the space that is still free.</summary>
    public double Y { get; set; } = Margin;

    public static double WidthOf(string text) => text.Sum(ColumnsOf) * CharacterWidth;

    public static List<string> Wrap(string text, double width)
    {
        List<string> lines = [""];
        foreach (string word in Markup.OneLine(text).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            bool startsWord = true;
            foreach (var rune in word.EnumerateRunes())
            {
                // A word moves to the next line whole. Only one that is longer than a line is cut.
                string mustFit = startsWord ? " " + word : rune.ToString();
                if (lines[^1].Length > 0 && WidthOf(lines[^1] + mustFit) > width + WidthTolerance)
                {
                    lines.Add("");
                }

                bool needsSpace = startsWord && lines[^1].Length > 0;
                lines[^1] += (needsSpace ? " " : "") + rune;
                startsWord = false;
            }
        }

        return lines;
    }

    public static string Shorten(string text, double width) =>
        WidthOf(text) <= width ? text : Wrap(text, width - CharacterWidth)[0] + "…";

    public void Path(FormattableString path, string stroke, double thickness = 1, bool dashed = false) =>
        _shapes.Append(
            Invariant(
                $"<path d=\"{Invariant(path)}\" stroke=\"{stroke}\" stroke-width=\"{thickness}\" fill=\"none\"{(dashed ? " stroke-dasharray=\"3 2\"" : "")}/>\n"
            )
        );

    public void Line(
        IEnumerable<(double X, double Y)> points,
        string stroke,
        double thickness = 1,
        bool dashed = false
    ) =>
        Path(
            $"M{string.Join(" ", points.Select(point => Invariant($"{point.X:0.#},{point.Y:0.#}")))}",
            stroke,
            thickness,
            dashed
        );

    public void Box(double x, double y, double width, double height, string fill) =>
        _shapes.Append(Rectangle(x, y, width, height, fill));

    public void Dot(double x, double y, string fill) =>
        _shapes.Append(Invariant($"<circle cx=\"{x:0.#}\" cy=\"{y:0.#}\" r=\"2.5\" fill=\"{fill}\"/>\n"));

    public void Text(double x, double baseline, string text, string fill = Ink, bool bold = false) =>
        _texts.Append(
            Invariant(
                $"<text x=\"{x:0.#}\" y=\"{baseline:0.#}\" fill=\"{fill}\"{(bold ? " font-weight=\"bold\"" : "")}>{Markup.Escape(text)}</text>\n"
            )
        );

    /// <summary>Text that hides the lines behind it.</summary>
    public void Label(double x, double baseline, string text, string fill)
    {
        _texts.Append(Rectangle(x - 1, baseline - FontSize + 1, WidthOf(text) + 2, FontSize + 1, "#fff"));
        Text(x, baseline, text, fill);
    }

    public void Paragraph(string text, bool bold = false)
    {
        Y += bold ? LineHeight : 0;
        foreach (string line in Wrap(text, Width - (2 * Margin)))
        {
            Y += LineHeight;
            Text(Margin, Y, line, bold: bold);
        }

        Y += ParagraphGap;
    }

    public string ToSvg(string title) =>
        Invariant(
            $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{Width}" height="{Y + Margin:0}" viewBox="0 0 {Width} {Y
                + Margin:0}" role="img" font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="{FontSize}">
            <title>{Markup.Escape(title)}</title>
            <rect width="100%" height="100%" fill="#fff"/>
            {_shapes}{_texts}</svg>

            """
        );

    // East Asian characters take two columns.
    private static int ColumnsOf(char character) => character >= FirstEastAsian && !char.IsSurrogate(character) ? 2 : 1;

    private static string Rectangle(double x, double y, double width, double height, string fill) =>
        Invariant(
            $"<rect x=\"{x:0.#}\" y=\"{y:0.#}\" width=\"{width:0.#}\" height=\"{height:0.#}\" fill=\"{fill}\"/>\n"
        );
}
