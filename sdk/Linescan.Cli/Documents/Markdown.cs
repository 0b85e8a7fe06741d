using System.Text;

namespace Linescan.Cli.Documents;

/// <summary>Writes a page. Cells and paragraphs are plain text, whatever characters they hold.</summary>
internal sealed class Markdown
{
    private readonly StringBuilder _page = new();

    public void Heading(int level, string text) => Block($"{new string('#', level)} {MarkdownText.Escape(text)}");

    public void Paragraph(string text) => Block(MarkdownText.EscapeParagraph(text));

    public void Table(string[] head, IEnumerable<string[]> rows)
    {
        static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells.Select(MarkdownText.Escape))} |";
        var body = rows.Select(Row).ToList();
        if (body.Count > 0)
        {
            Block(string.Join('\n', [Row(head), $"|{string.Concat(head.Select(_ => "---|"))}", .. body]));
        }
    }

    public override string ToString() => _page.ToString();

    private void Block(string text) => _page.Append(_page.Length == 0 ? "" : "\n").Append(text).Append('\n');
}
