namespace Linescan.Imaging;

/// <summary>
/// The light at each pixel, above darkness and averaged over the sound frames of a file or a sensor. It never changes.
/// </summary>
public sealed class Spectrum
{
    internal const int LeastPixels = 16;
    internal const int MostPixels = 65_536;
    internal const int MostValues = 4_000_000;
    internal const int MostMebibytes = 32;

    private readonly FrameAverage _average;
    private readonly Range _active;
    private readonly double[]? _wavelengths;
    private readonly Spectrum? _reference;

    internal Spectrum(
        FrameAverage average,
        Range active,
        double[]? wavelengths,
        IReadOnlyList<string> notices,
        Spectrum? reference
    )
    {
        (_average, _active, _wavelengths, _reference, Notices) = (average, active, wavelengths, reference, notices);
        Peaks =
        [
            .. PeakFinder
                .Find(average.Signal, average.Clipped, active)
                .Select(peak => peak with { WavelengthNm = WavelengthAt(peak.Pixel) }),
        ];
        if (reference is not null)
        {
            double least = Math.Max(10 * Statistics.Noise(reference._average.Signal), 0.005 * reference.Signal.Max());
            Transmittance =
            [
                .. reference.Signal.Select(
                    (full, i) => full > least && !Clipped[i] && !reference.Clipped[i] ? Signal[i] / full : double.NaN
                ),
            ];
            Absorbance = [.. Transmittance.Select(share => share > 0 ? 0 - Math.Log10(share) : double.NaN)];
        }
    }

    /// <summary>The light at each pixel, in the frames' own units. Noise makes some values negative.</summary>
    public IReadOnlyList<double> Signal => _average.Signal;

    /// <summary>For each pixel, whether the converter or the sensor was at its limit in any frame used.</summary>
    public IReadOnlyList<bool> Clipped => _average.Clipped;

    /// <summary>Each pixel's wavelength, from the file or a calibration, or null.</summary>
    public IReadOnlyList<double>? WavelengthsNm => _wavelengths;

    /// <summary>The peaks, tallest first; 500 at most.</summary>
    public IReadOnlyList<SpectralPeak> Peaks { get; }

    /// <summary>
    /// The signal over the reference's, or null without a reference. NaN where that is too weak, or either is clipped.
    /// </summary>
    public IReadOnlyList<double>? Transmittance { get; }

    /// <summary>Minus the common logarithm of <see cref="Transmittance"/>. NaN where that is not above zero.</summary>
    public IReadOnlyList<double>? Absorbance { get; }

    /// <summary>Whether the frames' own values fell with light.</summary>
    public bool Inverted => _average.Inverted;

    /// <summary>The mean value that stood for no light in the frames.</summary>
    public double DarkLevel => _average.DarkLevel;

    /// <summary>How many frames are in the average.</summary>
    public int FramesUsed => _average.Used.Length;

    /// <summary>The frames that are not.</summary>
    public IReadOnlyList<LeftOutFrame> FramesLeftOut => _average.LeftOut;

    /// <summary>What was assumed about the file, in sentences for the user.</summary>
    public IReadOnlyList<string> Notices { get; }

    /// <summary>Reads frames saved as text, in rows or columns and in any locale.</summary>
    /// <exception cref="LinescanException">The file is unreadable, damaged, ambiguous or too large.</exception>
    public static Spectrum Load(string path, SpectrumOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        return SpectrumLoader.Load(path, options ?? new SpectrumOptions());
    }

    /// <summary>
    /// Reads lines and averages the sound ones, each measured from its own black levels. Colours are averaged too.
    /// </summary>
    /// <remarks>
    /// A signal that may be saturated is tried at a longer exposure, as in
    /// <see cref="Reference.Measure(ILineSource, int, CancellationToken)"/>.
    /// </remarks>
    /// <exception cref="LinescanException">
    /// Every line was lost or late, or they would hold more than four million pixels.
    /// </exception>
    public static Spectrum Measure(ILineSource source, int lines = 16, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(lines);
        return SpectrumMeter.Measure(source, lines, cancellation);
    }

    /// <summary>This spectrum less one taken in darkness.</summary>
    /// <exception cref="LinescanException">The two differ in length.</exception>
    public Spectrum Subtract(Spectrum dark)
    {
        ArgumentNullException.ThrowIfNull(dark);
        RequireLength(dark.Signal.Count, "dark spectrum");
        var difference = _average with
        {
            Signal = [.. Signal.Zip(dark.Signal, (light, none) => light - none)],
            Clipped = [.. Clipped.Zip(dark.Clipped, (light, none) => light || none)],
        };
        return new Spectrum(difference, _active, _wavelengths, Notices, _reference);
    }

    /// <summary>
    /// This spectrum with <see cref="Transmittance"/> and <see cref="Absorbance"/>, against the same light without the
    /// sample.
    /// </summary>
    /// <exception cref="LinescanException">The two differ in length.</exception>
    public Spectrum WithReference(Spectrum reference)
    {
        ArgumentNullException.ThrowIfNull(reference);
        RequireLength(reference.Signal.Count, "reference");
        return new Spectrum(_average, _active, _wavelengths, Notices, reference);
    }

    /// <summary>This spectrum with a calibration's wavelengths in place of any that it had.</summary>
    /// <exception cref="LinescanException">The calibration is for frames of another length.</exception>
    public Spectrum WithWavelengths(WavelengthCalibration calibration)
    {
        ArgumentNullException.ThrowIfNull(calibration);
        RequireLength(calibration.Pixels, "wavelength calibration");
        return new Spectrum(
            _average,
            _active,
            [.. Enumerable.Range(0, Signal.Count).Select(pixel => calibration.ToNanometres(pixel))],
            Notices,
            _reference
        );
    }

    /// <summary>
    /// Writes a header and a row for each pixel, which <see cref="Load"/> reads again. The stream stays open.
    /// </summary>
    public void WriteCsv(Stream stream) => SpectrumCsv.Write(this, stream);

    private double? WavelengthAt(double pixel) =>
        _wavelengths is null
            ? null
            : double.Lerp(_wavelengths[(int)pixel], _wavelengths[(int)Math.Ceiling(pixel)], pixel % 1);

    private void RequireLength(int pixels, string what)
    {
        if (pixels != Signal.Count)
        {
            throw new LinescanException($"The {what} has {pixels} pixels, but the spectrum has {Signal.Count}.");
        }
    }
}
