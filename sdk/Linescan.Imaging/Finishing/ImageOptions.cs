namespace Linescan.Imaging;

/// <summary>How lines become a picture. The steps apply in the order of these members.</summary>
public sealed record ImageOptions
{
    /// <summary>
    /// How far the original moves in a line, in pixel pitches, from 0.01 to 100. It scales the distance between colour
    /// rows, and the vertical resolution.
    /// </summary>
    public double Speed { get; init; } = 1;

    /// <summary>
    /// Whether the original moves the other way, so that the last colour row leads. Rows stay in the order in which
    /// they were scanned.
    /// </summary>
    public bool Reverse { get; init; }

    /// <summary>
    /// Evens out the gains of odd and even pixels from the picture itself. A white reference does that better.
    /// </summary>
    public bool BalanceOddEven { get; init; }

    /// <summary>The part to keep, in the sensor's pixels and the scan's rows.</summary>
    public Crop? Crop { get; init; }

    /// <summary>
    /// Averages squares of this many pixels on a side, from 1 to 128, in linear light. What is left over at the right
    /// and the bottom is dropped.
    /// </summary>
    public int Binning { get; init; } = 1;

    /// <summary>Swaps left and right.</summary>
    public bool Mirror { get; init; }

    /// <summary>Turns a film negative into a positive.</summary>
    public FilmNegative? Negative { get; init; }

    /// <summary>Keeps linear light, rather than encoding it as sRGB.</summary>
    public bool Linear { get; init; }

    /// <summary>The format with the row delays of this speed and direction.</summary>
    internal LineFormat Moving(LineFormat format)
    {
        if (Speed is not (>= 0.01 and <= 100))
        {
            throw new LinescanException(
                FormattableString.Invariant($"The speed must be from 0.01 to 100 pixel pitches a line, not {Speed}.")
            );
        }

        double last = format.Segments.Max(segment => segment.RowDelay);
        return format with
        {
            Segments =
            [
                .. format.Segments.Select(segment =>
                    segment with
                    {
                        RowDelay = Math.Round((Reverse ? last - segment.RowDelay : segment.RowDelay) / Speed, 6),
                    }
                ),
            ],
        };
    }
}

/// <summary>A rectangle of a scan.</summary>
/// <param name="Left">The first pixel, from 0.</param>
/// <param name="Top">The first row, from 0.</param>
/// <param name="Width">The number of pixels.</param>
/// <param name="Height">The number of rows.</param>
public sealed record Crop(int Left, int Top, int Width, int Height);

/// <summary>A negative film's response.</summary>
public sealed record FilmNegative
{
    /// <summary>The density that ten times the exposure adds.</summary>
    public double Gamma { get; init; } = 0.6;

    /// <summary>The density above the base that becomes white.</summary>
    public double DensityRange { get; init; } = 1.2;

    /// <summary>
    /// The share of white that unexposed film passes in each channel, or one for all. It is 1 where white was
    /// calibrated through the film's base.
    /// </summary>
    public IReadOnlyList<double> Base { get; init; } = [1];
}
