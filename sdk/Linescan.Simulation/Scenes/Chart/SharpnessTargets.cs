namespace Linescan.Simulation.Chart;

/// <summary>Fine detail, which shows blur, stagger and colour fringes.</summary>
internal static class SharpnessTargets
{
    // In pixels rather than page units, so that the finest bars are at the sensor's limit at any size.
    private static readonly int[] BarWidths = [24, 12, 8, 4, 2, 1];

    public static void LinePairs(RowCanvas canvas, Box box, bool upright)
    {
        for (var i = 0; i < BarWidths.Length; i++)
        {
            var group = box.Cell(i, BarWidths.Length, gap: 8);
            var (first, end) = canvas.Columns(group);
            var rowInGroup = (int)((canvas.Y - group.Top) / canvas.PixelHeight);
            for (var x = first; x < end; x++)
            {
                if ((upright ? x - first : rowInGroup) / BarWidths[i] % 2 == 0)
                {
                    canvas.Pixels[x] = Ink.Black;
                }
            }
        }
    }

    public static void SiemensStar(RowCanvas canvas, Box box)
    {
        const float Spokes = 36,
            SpokePitch = MathF.Tau / Spokes,
            HubRadius = 5;
        var (first, end) = canvas.Columns(box);
        var y = canvas.Y - box.CentreY;
        for (var column = first; column < end; column++)
        {
            var x = canvas.X(column) - box.CentreX;
            var radius = MathF.Sqrt((x * x) + (y * y));
            var turn = MathF.Atan2(y, x) / SpokePitch;
            var depthInSpoke = (0.25f - MathF.Abs(turn - MathF.Round(turn))) * SpokePitch * radius;
            var depthInRing = MathF.Min((box.Width / 2) - radius, radius - HubRadius);
            canvas.Cover(column, MathF.Min(depthInSpoke, depthInRing), Ink.Black);
        }
    }

    /// <summary>A square turned by five degrees, in moderate contrast so that neither side of an edge clips.</summary>
    public static void SlantedSquare(RowCanvas canvas, Box box)
    {
        var (sin, cos) = MathF.SinCos(float.DegreesToRadians(5));
        var ink = Ink.FromHex(0x505050);
        canvas.Fill(box, Ink.FromHex(0xC8C8C8));
        var (first, end) = canvas.Columns(box);
        var y = canvas.Y - box.CentreY;
        for (var column = first; column < end; column++)
        {
            var x = canvas.X(column) - box.CentreX;
            var reach = MathF.Max(MathF.Abs((x * cos) + (y * sin)), MathF.Abs((y * cos) - (x * sin)));
            canvas.Cover(column, (box.Height / 3) - reach, ink);
        }
    }
}
