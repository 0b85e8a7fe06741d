namespace Linescan.Imaging;

/// <summary>
/// Gain and linearity by the photon-transfer method of EMVA 1288. Codes must rise with light, and the series should run
/// into saturation.
/// </summary>
public sealed class PhotonTransfer
{
    private const int LeastPoints = 3;

    private readonly List<TransferPoint> _points = [];

    /// <summary>
    /// Adds one step of the series: two frames in the light and two in the dark, all with the same exposure time.
    /// </summary>
    /// <param name="exposure">Anything in proportion to the light gathered, such as seconds or photons.</param>
    /// <param name="bright1">A frame in the light.</param>
    /// <param name="bright2">Another.</param>
    /// <param name="dark1">A frame in the dark.</param>
    /// <param name="dark2">Another.</param>
    public void Add(
        double exposure,
        ReadOnlySpan<ushort> bright1,
        ReadOnlySpan<ushort> bright2,
        ReadOnlySpan<ushort> dark1,
        ReadOnlySpan<ushort> dark2
    )
    {
        if (exposure is not (>= 0 and < double.PositiveInfinity))
        {
            throw new ArgumentOutOfRangeException(
                nameof(exposure),
                exposure,
                "The exposure must be a number from zero up."
            );
        }

        if (
            bright1.Length < 2
            || bright2.Length != bright1.Length
            || dark1.Length != bright1.Length
            || dark2.Length != bright1.Length
        )
        {
            throw new ArgumentException(
                "The four frames must have the same number of pixels, and at least two.",
                nameof(bright1)
            );
        }

        var (bright, dark) = (Moments(bright1, bright2), Moments(dark1, dark2));
        _points.Add(new TransferPoint(exposure, bright.Mean - dark.Mean, bright.Variance - dark.Variance));
    }

    /// <summary>Fits the steps that were added, in whatever order they came.</summary>
    /// <exception cref="LinescanException">Too few of them lie between darkness and saturation.</exception>
    public PhotonTransferFit Fit() =>
        Fit(_points)
        ?? throw new LinescanException(
            "Photon transfer needs noise that grows with the signal, "
                + $"in at least {LeastPoints} different exposures between 5% and 70% of saturation."
        );

    internal static PhotonTransferFit? Fit(IEnumerable<TransferPoint> series)
    {
        // The noise falls again once pixels fill up, so its peak marks saturation.
        var points = series.OrderBy(point => point.Exposure).ToList();
        var peak = points.DefaultIfEmpty().MaxBy(point => point.Variance);
        points = [.. points.TakeWhile(point => point.Exposure <= peak.Exposure).Where(point => point.Signal > 0)];
        var low = points.FindAll(point => point.Signal <= 0.7 * peak.Signal);
        var middle = points.FindAll(point => point.Signal >= 0.05 * peak.Signal && point.Signal <= 0.95 * peak.Signal);
        if (low.Intersect(middle).DistinctBy(point => point.Exposure).Count() < LeastPoints)
        {
            return null;
        }

        double squares = low.Sum(point => point.Signal * point.Signal),
            gain = low.Sum(point => point.Signal * point.Variance) / squares;

        // The scatter grows with the signal, so each point's own residual stands for its error.
        double error =
            Math.Sqrt(
                low.Sum(point => Math.Pow(point.Signal * (point.Variance - (gain * point.Signal)), 2))
                    * low.Count
                    / (low.Count - 1)
            ) / squares;
        var errors = LinearityErrors(middle);
        return gain > 0 ? new PhotonTransferFit(gain, error, peak.Signal, errors.Min(), errors.Max()) : null;
    }

    /// <summary>Each point's departure from the line that makes the relative departures least.</summary>
    private static List<double> LinearityErrors(List<TransferPoint> points)
    {
        double Mean(Func<TransferPoint, double> of) =>
            points.Sum(point => of(point) / (point.Signal * point.Signal))
            / points.Sum(point => 1 / (point.Signal * point.Signal));
        var (x, y) = (Mean(point => point.Exposure), Mean(point => point.Signal));
        double slope =
            Mean(point => (point.Exposure - x) * (point.Signal - y))
            / Mean(point => (point.Exposure - x) * (point.Exposure - x));
        return points.ConvertAll(point => (point.Signal / (y + (slope * (point.Exposure - x)))) - 1);
    }

    // The difference of two frames holds no fixed pattern, and twice the variance. Its mean is the lamp's flicker.
    private static (double Mean, double Variance) Moments(ReadOnlySpan<ushort> first, ReadOnlySpan<ushort> second)
    {
        double sum = 0,
            differences = 0,
            squares = 0;
        for (int i = 0; i < first.Length; i++)
        {
            double difference = first[i] - second[i];
            (sum, differences, squares) = (
                sum + first[i] + second[i],
                differences + difference,
                squares + (difference * difference)
            );
        }

        return (sum / first.Length / 2, ((squares / first.Length) - Math.Pow(differences / first.Length, 2)) / 2);
    }
}

/// <summary>What a photon-transfer series shows.</summary>
public sealed record PhotonTransferFit
{
    internal PhotonTransferFit(double gain, double gainError, double saturation, double least, double most) =>
        (Gain, GainError, Saturation, MinLinearityError, MaxLinearityError) = (
            gain,
            gainError,
            saturation,
            least,
            most
        );

    /// <summary>Codes for each electron.</summary>
    public double Gain { get; }

    /// <summary>The standard error of the gain.</summary>
    public double GainError { get; }

    /// <summary>The signal at which the noise is greatest, in codes above the dark.</summary>
    public double Saturation { get; }

    /// <summary>The furthest that the signal falls below the fitted line, as a negative share.</summary>
    public double MinLinearityError { get; }

    /// <summary>The furthest that it rises above the line, as a share.</summary>
    public double MaxLinearityError { get; }
}

/// <summary>The mean and the temporal variance at one exposure, each less that of the dark.</summary>
internal readonly record struct TransferPoint(double Exposure, double Signal, double Variance);
