using Linescan.Compiler;
using Linescan.Imaging;
using static Linescan.Cli.Diagrams.Markup;

namespace Linescan.Cli.Reports;

/// <summary>A sensor's measured figures as one page that needs no script and no other file.</summary>
internal static class CharacterizationHtml
{
    private const string Style = """
        body { font: 16px/1.45 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 1200px; margin: auto; padding: 12px; }
        h1 { font-size: 1.4em; } h2 { font-size: 1.15em; margin-top: 1.8em; }
        h1, p { overflow-wrap: anywhere; }
        .wide { overflow-x: auto; }
        table { border-collapse: collapse; width: 100%; font-size: 14px; }
        th, td { padding: 3px 8px; text-align: left; vertical-align: top; white-space: nowrap; }
        tbody th, td:last-child { white-space: normal; min-width: 15em; }
        th small { display: block; font-weight: normal; color: #555; }
        thead, tbody:nth-of-type(even) { background: #f0f2f5; }
        .within { color: #1b5e20; } .borderline { color: #8a5300; } .outside { color: #b71c1c; font-weight: bold; } .no-limit, .not-measured { color: #555; }
        """;

    public static string Render(CompiledRig compiled, Characterization result, bool isSimulated) => $"""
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
        <p>{(isSimulated ? "<strong>Measured on the simulator, not on a real sensor.</strong> " : "")}Voltages are those at the sensor's output, and ± gives one standard error.
        Min, typ and max come from the sensor's definition: they are the datasheet's, except those listed under the table.</p>
        <h2>Figures</h2>
        <div class="wide"><table><thead><tr>{string.Concat(FigureText.Head.Select(name => $"<th>{name}</th>"))}</tr></thead>
        {string.Concat(result.Figures.GroupBy(figure => figure.Kind).Select(group => Rows([.. group])))}</table></div>
        {Unconfirmed(compiled)}
        {string.Concat(CharacterizationPlots.Of(result.Curves).Select(plot => $"<h2>{Escape(plot.Title)}</h2>\n<p>{Escape(plot.Caption)}</p>\n<div class=\"wide\">{plot.Svg}</div>\n"))}
        </body>
        </html>

        """;

    private static string Rows(List<MeasuredFigure> channels)
    {
        static string Cells(MeasuredFigure figure) => string.Concat(FigureText.Cells(figure).Skip(1).Select(cell =>
            cell == FigureText.Verdict(figure) ? $"<td class=\"{cell.Replace(' ', '-')}\">{cell}</td>" : $"<td>{Escape(cell)}</td>"));
        string name = $"<th rowspan=\"{channels.Count}\">{Escape(FigureText.Cells(channels[0])[0])}<small>{Escape(channels[0].Method)}</small></th>";
        return $"<tbody>{string.Concat(channels.Select((figure, row) => $"<tr>{(row == 0 ? name : "")}{Cells(figure)}</tr>\n"))}</tbody>";
    }

    // The layout decides which pixels count as empty, so a guess there touches the figures too.
    private static string Unconfirmed(CompiledRig compiled) => string.Concat(
        from fact in compiled.Rig.Sensor.Info.Unconfirmed
        where fact.Key.Contains("figures.", StringComparison.Ordinal) || fact.Key.EndsWith("layout", StringComparison.Ordinal)
        select $"<p><code>{Escape(fact.Key)}</code> is {Escape(fact.Source)}.</p>\n");
}
