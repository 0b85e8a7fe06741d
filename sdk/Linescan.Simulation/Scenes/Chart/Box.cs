namespace Linescan.Simulation.Chart;

/// <summary>A rectangle on the page, whose units do not depend on the chart's size in pixels.</summary>
internal readonly record struct Box(float Left, float Top, float Width, float Height)
{
    public static Box Page => new(0, 0, 1000, 1300);

    public float Right => Left + Width;

    public float Bottom => Top + Height;

    public float CentreX => Left + (Width / 2);

    public float CentreY => Top + (Height / 2);

    public static Box Around(float x, float y, float width, float height) =>
        new(x - (width / 2), y - (height / 2), width, height);

    /// <summary>One cell of a grid that fills this box.</summary>
    public Box Cell(int column, int columns, int row = 0, int rows = 1, float gap = 0)
    {
        var (across, down) = ((Width + gap) / columns, (Height + gap) / rows);
        return new Box(Left + (column * across), Top + (row * down), across - gap, down - gap);
    }
}
