namespace Linescan.Simulation;

/// <summary>
/// What a spectrograph puts on the sensor from a line lamp: one gray row, with wavelength running evenly across it.
/// </summary>
public sealed class EmissionLines : IPicture
{
    private readonly float[] _light;

    /// <summary>Creates the picture. Each line is a Gaussian, and light above 1 is cut off.</summary>
    /// <param name="lines">Each line's wavelength, and the light at its centre from 0 to 1.</param>
    /// <param name="firstNm">The wavelength at the centre of the first pixel.</param>
    /// <param name="lastNm">The wavelength at the centre of the last, which may be the shorter one.</param>
    /// <param name="width">Pixels in the row. Give the sensor's own number, so that nothing is stretched.</param>
    /// <param name="lineWidthNm">Each line's full width at half height.</param>
    public EmissionLines(
        IEnumerable<(double WavelengthNm, double Strength)> lines,
        double firstNm,
        double lastNm,
        int width,
        double lineWidthNm = 1
    )
    {
        ArgumentNullException.ThrowIfNull(lines);
        ArgumentOutOfRangeException.ThrowIfLessThan(width, 2);
        var all = lines.ToList();
        if (
            !double.IsFinite(lastNm - firstNm)
            || lastNm == firstNm
            || !(lineWidthNm > 0)
            || !all.TrueForAll(line => double.IsFinite(line.WavelengthNm) && line.Strength is >= 0 and <= 1)
        )
        {
            throw new ArgumentException(
                "The range and the line width must be above zero, each wavelength finite, and each strength from 0 to 1."
            );
        }

        _light =
        [
            .. Enumerable
                .Range(0, width)
                .Select(pixel => double.Lerp(firstNm, lastNm, pixel / (width - 1.0)))
                .Select(nm =>
                    (float)
                        Math.Min(
                            1,
                            all.Sum(line =>
                                line.Strength * Math.Pow(2, -Math.Pow(2 * (nm - line.WavelengthNm) / lineWidthNm, 2))
                            )
                        )
                ),
        ];
    }

    /// <inheritdoc/>
    public int Width => _light.Length;

    /// <inheritdoc/>
    public int Height => 1;

    /// <summary>A low-pressure mercury lamp, from 350 nm at the first pixel to 650 nm at the last.</summary>
    public static EmissionLines Mercury(int width) =>
        new(
            [
                (365.015, 0.3),
                (404.656, 0.45),
                (407.783, 0.06),
                (435.833, 0.8),
                (546.074, 1),
                (576.960, 0.2),
                (579.066, 0.22),
            ],
            350,
            650,
            width
        );

    /// <inheritdoc/>
    public void ReadRow(int row, Span<float> linearRgb)
    {
        for (int pixel = 0; pixel < _light.Length; pixel++)
        {
            linearRgb.Slice(3 * pixel, 3).Fill(_light[pixel]);
        }
    }
}
