namespace Linescan.Imaging;

/// <summary>Running sums over the lines of one channel at one exposure, in volts that rise with light.</summary>
internal sealed class LineStack(int width, double seconds)
{
    private readonly Sums[] _pixels = new Sums[width];
    private readonly Sums[] _steps = new Sums[width - 1];
    private Sums _lineMeans;

    public double Seconds => seconds;

    public int Lines { get; private set; }

    /// <summary>Whether an effective pixel reached either end of the converter's range.</summary>
    public bool IsClipped { get; set; }

    /// <summary>Each pixel's level without any charge, from the dummy pixels of its own output.</summary>
    public double[] Zero { get; } = new double[width];

    /// <summary>The variance that the few dummy pixels leave in the mean of <see cref="Zero"/>.</summary>
    public double ZeroVariance { get; set; }

    /// <summary>
    /// For each output and pass, the signal of its last pixels and of the one behind them. Empty if that one is not
    /// read.
    /// </summary>
    public List<(double Last, double Trailing)> Ends { get; } = [];

    /// <summary>The variance of a pixel from line to line, without the flicker that all pixels share.</summary>
    public double TemporalVariance => (Variances().Average() - _lineMeans.Variance(Lines)) * Lines / (Lines - 1);

    public void Add(ReadOnlySpan<double> line)
    {
        double sum = 0;
        for (int i = 0; i < width; i++)
        {
            sum += line[i];
            _pixels[i].Add(line[i]);
            if (i > 0)
            {
                _steps[i - 1].Add(Math.Abs(line[i] - line[i - 1]));
            }
        }

        _lineMeans.Add(sum / width);
        Lines++;
    }

    public double[] Means() => [.. _pixels.Select(pixel => pixel.Total / Lines)];

    /// <summary>Divided by the number of lines, as the datasheets do.</summary>
    public IEnumerable<double> Variances() => _pixels.Select(pixel => pixel.Variance(Lines));

    public IEnumerable<double> StepVariances() => _steps.Select(step => step.Variance(Lines));

    /// <summary>The mean of each pixel above its zero.</summary>
    public Profile Signal() =>
        new(
            [.. Means().Zip(Zero, (mean, zero) => mean - zero)],
            [.. Variances().Select(variance => variance / (Lines - 1))]
        );

    private struct Sums
    {
        private double _squares;

        public double Total { get; private set; }

        public void Add(double value) => (Total, _squares) = (Total + value, _squares + (value * value));

        public readonly double Variance(int count) => Math.Max(0, (_squares / count) - (Total / count * Total / count));
    }
}
