namespace Linescan.Simulation.Chart;

/// <summary>What stands at the page's edges, where a shift or a missing row shows first.</summary>
internal static class Frame
{
    private const float BorderWidth = 3;
    private const float MarkInset = 44;
    private const float MarkSize = 48;
    private const float RingRadius = 14;
    private const float Stroke = 2;

    public static void Border(RowCanvas canvas)
    {
        var rows = Math.Max(1, (int)(BorderWidth / canvas.PixelHeight));
        var columns = Math.Max(1, (int)(BorderWidth / canvas.PixelWidth));
        if (canvas.Row < rows || canvas.Row >= canvas.Height - rows)
        {
            canvas.Pixels.Fill(Ink.Black);
        }

        canvas.Pixels[..columns].Fill(Ink.Black);
        canvas.Pixels[^columns..].Fill(Ink.Black);
    }

    public static void RegistrationMarks(RowCanvas canvas)
    {
        var y = canvas.Y < Box.Page.CentreY ? MarkInset : Box.Page.Bottom - MarkInset;
        Mark(canvas, MarkInset, y);
        Mark(canvas, Box.Page.Right - MarkInset, y);
    }

    private static void Mark(RowCanvas canvas, float x, float y)
    {
        var (first, end) = canvas.Columns(Box.Around(x, y, MarkSize, MarkSize));
        for (var column = first; column < end; column++)
        {
            var radius = float.Hypot(canvas.X(column) - x, canvas.Y - y);
            canvas.Cover(column, (Stroke / 2) - MathF.Abs(radius - RingRadius), Ink.Black);
        }

        canvas.Fill(Box.Around(x, y, MarkSize, Stroke), Ink.Black);
        canvas.Fill(Box.Around(x, y, Stroke, MarkSize), Ink.Black);
    }
}
