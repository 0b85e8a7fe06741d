using Linescan.Compiler;
using static Linescan.Cli.Diagrams.Markup;

namespace Linescan.Cli.Diagrams;

/// <summary>A rig's timing report as one page that needs no script and no other file.</summary>
internal static class TimingHtml
{
    // Charts and tables scroll by themselves, since shrunk to a phone's width they could not be read.
    private const string Style = """
        body { font: 16px/1.45 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 1100px; margin: auto; padding: 12px; }
        h1 { font-size: 1.4em; } h2 { font-size: 1.15em; margin-top: 1.8em; }
        h1, p, dd { overflow-wrap: anywhere; }
        dl { display: grid; grid-template-columns: auto 1fr; gap: 2px 12px; } dt { font-weight: bold; } dd { margin: 0; }
        .wide, pre { overflow-x: auto; } pre { font-size: 13px; }
        table { border-collapse: collapse; width: 100%; font-size: 14px; }
        th, td { padding: 3px 8px; text-align: left; vertical-align: top; white-space: nowrap; }
        td:last-child { white-space: normal; min-width: 14em; }
        thead, tbody tr:nth-child(even) { background: #f0f2f5; }
        """;

    public static string Render(CompiledRig compiled) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8"/>
        <meta name="viewport" content="width=device-width, initial-scale=1"/>
        <title>{Escape(compiled.Title)}</title>
        <style>
        {Style}
        </style>
        </head>
        <body>
        <h1>{Escape(compiled.Title)}</h1>
        <p>{Escape(compiled.Rig.Description)}</p>
        <dl>{string.Concat(compiled.Summary().Select(row => $"<dt>{Escape(row.Name)}</dt><dd>{Escape(row.Value)}</dd>"))}</dl>
        <p>{Escape(TimingSvg.Legend)}</p>
        {string.Concat(Chart.AllOf(compiled).Select(Section))}
        {Section(Table.Limits(compiled))}
        {Section(Table.Wiring(compiled.Rig))}
        {Section(Table.Unconfirmed(compiled.Rig))}
        <h2>PIO program</h2>
        <pre>{string.Join("\n", compiled.Listing().Split('\n').Select(Escape))}</pre>
        </body>
        </html>

        """;

    private static string Section(Chart chart)
    {
        var canvas = new Canvas { Y = 0 };
        new ChartPainter(canvas, chart).Paint();
        return $"<h2>{Escape(chart.Title)}</h2>\n<p>{Escape(chart.Caption)}</p>\n<div class=\"wide\">{canvas.ToSvg(chart.Title)}</div>\n";
    }

    private static string Section(Table table)
    {
        static string Row(string tag, string[] cells) => $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Escape(cell)}</{tag}>"))}</tr>\n";
        return $"<h2>{Escape(table.Title)}</h2>\n" + (table.Rows.Count == 0 ? "<p>None.</p>"
            : $"<div class=\"wide\"><table><thead>{Row("th", table.Head)}</thead><tbody>\n{string.Concat(table.Rows.Select(row => Row("td", row)))}</tbody></table></div>");
    }
}
