namespace Linescan.Simulation;

/// <summary>
/// One level of gray everywhere, such as a closed lid or a white strip. It is a single pixel, to be stretched.
/// </summary>
public sealed class UniformPicture : IPicture
{
    /// <summary>Creates the picture.</summary>
    /// <param name="level">Linear light from 0 to 1.</param>
    public UniformPicture(float level)
    {
        Level = level is >= 0 and <= 1
            ? level
            : throw new ArgumentOutOfRangeException(nameof(level), level, "The level must be from 0 to 1.");
    }

    /// <summary>No light, for a dark reference.</summary>
    public static UniformPicture Black { get; } = new(0);

    /// <summary>Full light, for a white reference.</summary>
    public static UniformPicture White { get; } = new(1);

    /// <summary>Linear light from 0 to 1.</summary>
    public float Level { get; }

    /// <inheritdoc/>
    public int Width => 1;

    /// <inheritdoc/>
    public int Height => 1;

    /// <inheritdoc/>
    public void ReadRow(int row, Span<float> linearRgb) => linearRgb[..3].Fill(Level);
}
