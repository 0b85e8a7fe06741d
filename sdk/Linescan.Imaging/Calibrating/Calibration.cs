namespace Linescan.Imaging;

/// <summary>What each pixel reads in the dark and on white, which correction maps to 0 and 65535.</summary>
public sealed class Calibration
{
    private readonly LineFormat? _format;

    private Calibration(LineFormat? format, float[]? dark, WhiteResponse? white)
    {
        _format = format;
        Dark = dark;
        Gains = white?.Gains;
        DeadSamples = white?.DeadSamples ?? [];
    }

    /// <summary>Needs no reference and fits any format: each line's black level becomes black, and the converter's full scale white.</summary>
    public static Calibration BlackLevelOnly { get; } = new(null, null, null);

    /// <summary>The places in the interleaved line that hardly answered to white. They get an ordinary gain, and so stay dark.</summary>
    public IReadOnlyList<int> DeadSamples { get; }

    /// <summary>Each sample's signal in the dark, in codes.</summary>
    internal float[]? Dark { get; }

    /// <summary>Each sample's output steps for one code of signal.</summary>
    internal float[]? Gains { get; }

    /// <summary>Evens out both the dark signal and the response to light.</summary>
    /// <exception cref="LinescanException">The white reference is clipped or too weak, or the two come from different formats.</exception>
    public static Calibration From(Reference dark, Reference white)
    {
        ArgumentNullException.ThrowIfNull(dark);
        ArgumentNullException.ThrowIfNull(white);
        if (!dark.Format.ReadsLike(white.Format))
        {
            throw new LinescanException(
                $"The dark reference ({dark.Format.Describe()}) does not fit the white one ({white.Format.Describe()}). Take both in one mode.");
        }

        return new Calibration(white.Format, dark.Signal.ToArray(), WhiteResponse.Of(white, dark.Signal));
    }

    /// <summary>Evens out the response to light, and takes each line's black level for darkness.</summary>
    /// <exception cref="LinescanException">The reference is clipped or too weak.</exception>
    public static Calibration FromWhite(Reference white)
    {
        ArgumentNullException.ThrowIfNull(white);
        return new Calibration(white.Format, null, WhiteResponse.Of(white, new float[white.Signal.Length]));
    }

    internal void RequireFits(LineFormat format)
    {
        if (_format is not null && !_format.ReadsLike(format))
        {
            throw new LinescanException(
                $"The calibration ({_format.Describe()}) does not fit these lines ({format.Describe()}). Calibrate again in this mode.");
        }
    }
}
