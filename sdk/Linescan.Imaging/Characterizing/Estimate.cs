namespace Linescan.Imaging;

/// <summary>A measured number with its standard error, or the reason why there is none.</summary>
internal sealed record Estimate(double? Value, double? Error = null, string Remark = "", double NoiseBias = 0)
{
    public static Estimate None(string why) => new(null, Remark: why);

    /// <summary>The mean of values that are as good as independent.</summary>
    public static Estimate MeanOf(IReadOnlyCollection<double> values)
    {
        double mean = values.Average();
        return new Estimate(
            mean,
            values.Count < 2
                ? null
                : Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / values.Count / (values.Count - 1))
        );
    }

    public Estimate Times(double factor) =>
        this with
        {
            Value = Value * factor,
            Error = Error * factor,
            NoiseBias = NoiseBias * factor,
        };

    public Estimate Over(Estimate divisor, string divisorName) =>
        (Value, divisor.Value) switch
        {
            (null, _) => this,
            (_, null) => divisor,
            ({ } above, { } below) when below > 3 * (divisor.Error ?? 0) => new Estimate(
                above / below,
                above / below * double.Hypot((Error ?? 0) / above, (divisor.Error ?? 0) / below)
            ),
            _ => None($"The {divisorName} cannot be told from zero."),
        };
}

/// <summary>A voltage for each pixel, and the variance that averaging has left in it.</summary>
internal sealed record Profile(double[] Volts, double[] Variances)
{
    private const int Trials = 16;

    /// <summary>This profile times a weight, plus another times its own.</summary>
    public Profile Mix(double weight, Profile other, double otherWeight) =>
        new(
            [.. Volts.Zip(other.Volts, (own, others) => (weight * own) + (otherWeight * others))],
            [
                .. Variances.Zip(other.Variances, (own, others) =>
                    (weight * weight * own) + (otherWeight * otherWeight * others)
                ),
            ]
        );

    /// <summary>Applies a formula, and finds what noise does to it by adding as much noise again.</summary>
    public Estimate Evaluate(Func<double[], double> formula)
    {
        var (random, value, noisier) = (new Random(Volts.Length), formula(Volts), new double[Volts.Length]);
        var rises = new double[Trials];
        for (int trial = 0; trial < Trials; trial++)
        {
            for (int i = 0; i < noisier.Length; i++)
            {
                noisier[i] =
                    Volts[i]
                    + (
                        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble()) * Variances[i])
                        * Math.Cos(2 * Math.PI * random.NextDouble())
                    );
            }

            rises[trial] = formula(noisier) - value;
        }

        // An extreme grows at worst in proportion to the noise, which has grown by √2. A rise within the trials' own
        // scatter shows nothing.
        var rise = Estimate.MeanOf(rises);
        double bias = Math.Abs(rise.Value!.Value) > 2 * rise.Error ? rise.Value.Value / (Math.Sqrt(2) - 1) : 0;
        return new Estimate(value, double.Hypot(rise.Error!.Value * Math.Sqrt(Trials), bias), NoiseBias: bias);
    }
}
