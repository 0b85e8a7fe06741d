using System.Numerics;
using System.Runtime.InteropServices;

namespace Linescan.Simulation.Chart;

/// <summary>One row of pixels, on which whole shapes are drawn in page units. What misses the row is skipped.</summary>
internal readonly ref struct RowCanvas
{
    public RowCanvas(Span<float> linearRgb, int row, int height)
    {
        Pixels = MemoryMarshal.Cast<float, Vector3>(linearRgb);
        Row = row;
        Height = height;
        PixelWidth = Box.Page.Width / Pixels.Length;
        PixelHeight = Box.Page.Height / height;
        Y = (row + 0.5f) * PixelHeight;
    }

    public Span<Vector3> Pixels { get; }

    public int Row { get; }

    public int Height { get; }

    public float PixelWidth { get; }

    public float PixelHeight { get; }

    /// <summary>The middle of the row on the page.</summary>
    public float Y { get; }

    /// <summary>The middle of a column on the page.</summary>
    public float X(int column) => (column + 0.5f) * PixelWidth;

    public bool Crosses(Box box) => Y >= box.Top && Y < box.Bottom;

    /// <summary>The columns of this row that lie in the box, which may be none.</summary>
    public (int First, int End) Columns(Box box) => Crosses(box) ? (ColumnAt(box.Left), ColumnAt(box.Right)) : (0, 0);

    public void Fill(Box box, Vector3 colour)
    {
        var (first, end) = Columns(box);
        Pixels[first..end].Fill(colour);
    }

    /// <summary>
    /// Inks a pixel as far as a shape covers it, given how deep its middle lies inside the shape's edge.
    /// </summary>
    public void Cover(int column, float depth, Vector3 colour)
    {
        var coverage = Math.Clamp(0.5f + (depth / PixelWidth), 0, 1);
        Pixels[column] = Ink.Mix(Pixels[column], colour, coverage);
    }

    private int ColumnAt(float x) => Math.Clamp((int)MathF.Round(x / PixelWidth), 0, Pixels.Length);
}
