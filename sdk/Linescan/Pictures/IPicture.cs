namespace Linescan;

/// <summary>A picture that is read a row at a time, such as the original under a simulated scanner.</summary>
public interface IPicture
{
    /// <summary>Pixels in a row.</summary>
    int Width { get; }

    /// <summary>The number of rows.</summary>
    int Height { get; }

    /// <summary>Gives one row as linear light from 0 to 1, three values (red, green, blue) for each pixel.</summary>
    /// <param name="row">The row, counted from 0 at the top.</param>
    /// <param name="linearRgb">Receives 3 × <see cref="Width"/> values.</param>
    void ReadRow(int row, Span<float> linearRgb);
}
