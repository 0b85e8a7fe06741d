using static System.FormattableString;

namespace Linescan.Imaging;

/// <summary>How many of a scan's samples had more light than can be measured.</summary>
/// <param name="Samples">All that were judged: those of the picture's area, without lost lines and bad pixels.</param>
/// <param name="Clipped">Those at the converter's limit, or at the sensor's measured or stated saturation.</param>
/// <param name="Doubtful">
/// Those past the range that is known to be linear, of a sensor whose saturation is not known.
/// </param>
public sealed record Overexposure(long Samples, long Clipped, long Doubtful)
{
    private const double GlintShare = 0.01;

    /// <summary>No sample was overexposed.</summary>
    public static Overexposure None { get; } = new(0, 0, 0);

    /// <summary>Whether over 1% of the samples are clipped, which is more than glints explain.</summary>
    public bool SpoilsPicture => Clipped > GlintShare * Samples;

    /// <summary>What the user should know, in a sentence or two; null if there is nothing.</summary>
    public string? Warning => Clipped == 0 && Doubtful == 0 ? null : $"{ClippedWords} {DoubtWords}".Trim();

    private string ClippedWords =>
        Clipped == 0
            ? ""
            : $"{Count(Clipped)} are clipped: the sensor or the converter was saturated, so their true level is higher. "
                + "Use less light or a shorter exposure.";

    private string DoubtWords =>
        Doubtful == 0
            ? ""
            : $"{Count(Doubtful)} may be saturated: they lie past the range in which the sensor is known to be linear. "
                + "A calibration measures where it saturates.";

    private string Count(long samples) =>
        100.0 * samples / Samples is var percent and >= 0.1
            ? Invariant($"{samples} samples ({percent:0.#}%)")
            : Invariant($"{samples} sample(s)");
}
