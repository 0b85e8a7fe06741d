namespace Linescan.Imaging;

/// <summary>
/// What each pixel reads in the dark and on white, which correction maps to 0 and 65535, and the settings for which
/// that holds.
/// </summary>
public sealed class Calibration
{
    internal Calibration() { }

    /// <summary>
    /// Needs no reference and fits any format: each line's black level becomes black, and the converter's full scale
    /// white.
    /// </summary>
    public static Calibration BlackLevelOnly { get; } = new();

    /// <summary>
    /// The places in the interleaved line of pixels that are dead, stuck or hot. Correction fills them in from their
    /// neighbours.
    /// </summary>
    public IReadOnlyList<int> BadSamples { get; internal init; } = [];

    /// <summary>The rig and the settings of the references, where their source knew them.</summary>
    public ScanConditions? Conditions { get; internal init; }

    internal LineFormat? Format { get; init; }

    /// <summary>Each sample's signal in the dark, in codes.</summary>
    internal float[]? Dark { get; init; }

    /// <summary>Each sample's output steps for one code of signal.</summary>
    internal float[]? Gains { get; init; }

    /// <summary>For each segment, k in the curve x + k x (1 - x) that makes its midtones like the others'.</summary>
    internal float[]? Bows { get; init; }

    /// <summary>Evens out both the dark signal and the response to light.</summary>
    /// <exception cref="LinescanException">
    /// The white reference is clipped or too weak, or the two were taken with different settings.
    /// </exception>
    public static Calibration From(Reference dark, Reference white)
    {
        ArgumentNullException.ThrowIfNull(dark);
        ArgumentNullException.ThrowIfNull(white);
        if (
            (
                ConditionMatch.Difference(dark.Conditions, white.Conditions) ?? dark.Format.DifferenceFrom(white.Format)
            ) is
            { } difference
        )
        {
            throw new LinescanException(
                $"The dark reference does not fit the white one: it was taken with {difference}."
            );
        }

        return Of(white, dark.Signal.ToArray());
    }

    /// <summary>Evens out the response to light, and takes each line's black level for darkness.</summary>
    /// <exception cref="LinescanException">The reference is clipped or too weak.</exception>
    public static Calibration FromWhite(Reference white) =>
        Of(white ?? throw new ArgumentNullException(nameof(white)), dark: null);

    /// <summary>Reads a calibration that <see cref="Save(string)"/> wrote.</summary>
    /// <exception cref="LinescanException">
    /// The file cannot be read, is damaged, or comes from a later release.
    /// </exception>
    public static Calibration Load(string path) =>
        CalibrationFile.Read(path ?? throw new ArgumentNullException(nameof(path)));

    /// <summary>
    /// Adds a reference of a neutral gray card, so that rows and outputs whose response curves differ agree between
    /// black and white too.
    /// </summary>
    /// <exception cref="LinescanException">
    /// The card is not between 10% and 90% of white, or the reference does not fit.
    /// </exception>
    public Calibration WithGray(Reference gray)
    {
        ArgumentNullException.ThrowIfNull(gray);
        RequireFits(gray.Format, gray.Conditions);
        var gains = Gains ?? throw new InvalidOperationException("A gray reference needs a white one.");
        double[] levels =
        [
            .. gray.Format.Segments.Select(segment =>
                gray.Format.SamplesOf(segment)
                    .Select(i => (gray.Signal[i] - (Dark?[i] ?? 0)) * gains[i] / (double)ushort.MaxValue)
                    .Median()
            ),
        ];
        if (levels.Any(level => level is < 0.1 or > 0.9))
        {
            throw new LinescanException(
                FormattableString.Invariant(
                    $"The gray reference reads from {100 * levels.Min():0}% to {100 * levels.Max():0}% of white. Use a card between 10% and 90%."
                )
            );
        }

        return new Calibration
        {
            Format = Format,
            Conditions = Conditions,
            Dark = Dark,
            Gains = Gains,
            BadSamples = BadSamples,
            Bows = [.. levels.Select(level => (float)((levels.Average() - level) / (level * (1 - level))))],
        };
    }

    /// <summary>Gives a driver the rate, exposure, gain, offset and layout for which the calibration holds.</summary>
    /// <exception cref="LinescanException">The calibration is for another rig or mode.</exception>
    public void ApplyTo(LineScanner scanner)
    {
        ArgumentNullException.ThrowIfNull(scanner);
        if (Conditions is not null)
        {
            Refuse(ConditionMatch.RigDifference(Conditions, scanner.Conditions) ?? scanner.Adopt(Conditions));
        }

        RequireFits(scanner.Format, scanner.Conditions);
    }

    /// <summary>Writes the calibration as JSON. An existing file is replaced only by a complete new one.</summary>
    /// <exception cref="LinescanException">The file cannot be written.</exception>
    public void Save(string path)
    {
        using var file = OutputFile.Create(path);
        Save(file);
    }

    /// <summary>
    /// Writes and commits a file that was opened beforehand, so that a bad path showed before calibration.
    /// </summary>
    /// <exception cref="LinescanException">The file cannot be written.</exception>
    public void Save(OutputFile file) =>
        CalibrationFile.Write(this, file ?? throw new ArgumentNullException(nameof(file)));

    internal void RequireFits(LineFormat format, ScanConditions? conditions = null)
    {
        Refuse(ConditionMatch.Difference(Conditions, conditions) ?? Format?.DifferenceFrom(format));
        if (Conditions is { Limits: null } && conditions?.Limits is not null && HasSaturatedWhite(format, conditions))
        {
            throw new LinescanException(
                "The calibration was made from a saturated white, and would brighten the midtones. Calibrate again."
            );
        }
    }

    private static void Refuse(string? difference)
    {
        if (difference is not null)
        {
            throw new LinescanException(
                $"The calibration does not fit: it was made with {difference}. Calibrate again, or use its settings."
            );
        }
    }

    /// <summary>A calibration that holds no limits never had its white judged by them.</summary>
    private bool HasSaturatedWhite(LineFormat format, ScanConditions conditions)
    {
        if (Gains is null)
        {
            return false;
        }

        double[] white = [.. Gains.Select((gain, i) => (ushort.MaxValue / (double)gain) + (Dark?[i] ?? 0))];
        return FlatTop
            .Refine(SignalLimits.Of(format, conditions), format, white)
            .Zip(format.Segments)
            .Any(pair =>
                WhiteResponse.IsOverexposed(
                    pair.Second,
                    format.SamplesOf(pair.Second).Count(i => white[i] >= pair.First.Saturation)
                )
            );
    }

    private static Calibration Of(Reference white, float[]? dark)
    {
        var response = WhiteResponse.Of(white, dark ?? new float[white.Signal.Length]);
        return new Calibration
        {
            Format = white.Format,
            Conditions = white.Conditions,
            Dark = dark,
            Gains = response.Gains,
            BadSamples = response.BadSamples,
        };
    }
}
