using Linescan.Simulation.Chart;

namespace Linescan.Simulation;

/// <summary>
/// A scanner test chart of any size: tone, colour, resolution and registration targets inside a border that covers
/// the outermost rows and columns. Each row is computed when it is read, from any thread.
/// </summary>
public sealed class TestChart : IPicture
{
    /// <summary>Creates a chart, stretched to fill the size in pixels.</summary>
    public TestChart(int width, int height)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(height);
        Width = width;
        Height = height;
    }

    /// <summary>A page of 2700 x 3508 pixels.</summary>
    public static TestChart A4 { get; } = new(2700, 3508);

    /// <inheritdoc/>
    public int Width { get; }

    /// <inheritdoc/>
    public int Height { get; }

    /// <inheritdoc/>
    public void ReadRow(int row, Span<float> linearRgb)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(row);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(row, Height);
        ArgumentOutOfRangeException.ThrowIfLessThan(linearRgb.Length, 3 * Width);
        var canvas = new RowCanvas(linearRgb[..(3 * Width)], row, Height);
        canvas.Pixels.Fill(Ink.Paper);
        Title.Draw(canvas, new Box(80, 90, 840, 112));
        ToneTargets.ColourPatches(canvas, new Box(80, 240, 840, 204));
        ToneTargets.ColourRamps(canvas, new Box(80, 468, 840, 120));
        ToneTargets.StepWedge(canvas, new Box(80, 612, 840, 70));
        ToneTargets.GrayRamp(canvas, new Box(80, 688, 840, 40));
        SharpnessTargets.SiemensStar(canvas, new Box(80, 760, 450, 450));
        SharpnessTargets.LinePairs(canvas, new Box(560, 760, 360, 84), upright: true);
        SharpnessTargets.LinePairs(canvas, new Box(560, 854, 360, 84), upright: false);
        SharpnessTargets.SlantedSquare(canvas, new Box(560, 962, 360, 248));
        Frame.RegistrationMarks(canvas);
        Frame.Border(canvas);
    }
}
