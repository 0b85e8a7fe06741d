using Linescan.Compiler;

namespace Linescan.Simulation.Diagrams;

/// <summary>A rig's timing charts, limits and wiring as one picture.</summary>
internal static class TimingSvg
{
    public const string Legend = "Arrows read: symbol, value (margin). Values and margins are the worst case at the pins, the same as `linescan check` gives. "
        + "The edges are traced from the running instruction words with typical buffer delays, so their distances differ a little from the values.";

    private const double ColumnGap = 16;

    public static string Render(CompiledRig compiled)
    {
        var canvas = new Canvas { Y = 0 };
        canvas.Paragraph(compiled.Title, bold: true);
        canvas.Paragraph(string.Join(". ", compiled.Summary().Select(row => $"{row.Name}: {row.Value}")) + ".");
        canvas.Paragraph(Legend);
        foreach (var chart in Chart.AllOf(compiled))
        {
            canvas.Paragraph(chart.Title, bold: true);
            canvas.Paragraph(chart.Caption);
            new ChartPainter(canvas, chart).Paint();
        }

        Paint(canvas, Table.Limits(compiled));
        Paint(canvas, Table.Wiring(compiled.Rig));
        return canvas.ToSvg(compiled.Title);
    }

    private static void Paint(Canvas canvas, Table table)
    {
        const double Inner = Canvas.Width - (2 * Canvas.Margin);
        List<string[]> rows = [table.Head, .. table.Rows];
        double[] widths = [.. table.Head.Select((_, column) => Math.Min(Inner, rows.Max(row => Canvas.WidthOf(row[column]))))];
        while (widths.Sum(width => width + ColumnGap) > Inner)
        {
            widths[Array.IndexOf(widths, widths.Max())] -= Canvas.CharacterWidth;
        }

        canvas.Paragraph(table.Title, bold: true);
        foreach (var (index, row) in rows.Select((item, index) => (index, item)))
        {
            var cells = row.Select((cell, column) => Canvas.Wrap(cell, widths[column])).ToList();
            double x = Canvas.Margin + 4, height = (cells.Max(cell => cell.Count) * Canvas.LineHeight) + 2;
            if (index % 2 == 0)
            {
                canvas.Box(Canvas.Margin, canvas.Y, Inner, height, Canvas.Shade);
            }

            foreach (var (column, cell) in cells.Select((item, index) => (index, item)))
            {
                foreach (var (line, text) in cell.Select((item, index) => (index, item)).Where(entry => entry.item.Length > 0))
                {
                    canvas.Text(x, canvas.Y + 12 + (line * Canvas.LineHeight), text, bold: index == 0);
                }

                x += widths[column] + ColumnGap;
            }

            canvas.Y += height;
        }
    }
}
