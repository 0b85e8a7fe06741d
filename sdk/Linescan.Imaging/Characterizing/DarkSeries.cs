namespace Linescan.Imaging;

/// <summary>The dark at two exposures. Each pixel's dark signal is the straight line between them.</summary>
internal sealed class DarkSeries
{
    public const string Clips = "The converter clips in the dark. Shut out all light, or change the rig's offset.";

    // The dark signal is often smaller than the noise. A long exposure lifts it out, and is scaled back.
    private const double Stretch = 32;

    public DarkSeries(SensorProbe probe, int lines)
    {
        var figures = probe.Figures;
        StatedSeconds = figures["darkExposure"].Typical is > 0 and var stated ? stated : 0.01;
        Noise = probe.Read(StatedSeconds, figures.CountOf("noise"));
        Short = lines > Noise[0].Lines ? probe.Read(StatedSeconds, lines) : Noise;

        // A warm sensor must not fill up.
        double seconds = Math.Min(Stretch * Short[0].Seconds, probe.LongestSeconds);
        bool IsTooFull(LineStack[] stacks) =>
            stacks
                .Zip(Short)
                .Any(pair =>
                    pair.First.IsClipped || Rise(pair.First, pair.Second).Max() > figures.Saturation.Typical / 2
                );
        while (seconds > 3 * Short[0].Seconds && IsTooFull(probe.Read(seconds, 2)))
        {
            seconds /= 2;
        }

        Long = probe.Read(seconds, lines);

        // A sensor that is full in both exposures would seem to have no dark signal at all.
        Obstacle =
            Short.Any(stack => stack.IsClipped) ? Clips
            : figures.Saturation.Typical / 4 < Short.Max(stack => probe.HasDummies ? stack.Signal().Volts.Average() : 0)
                ? "Light reaches the sensor when it should be dark. Shut it out."
            : null;
    }

    /// <summary>Why the dark cannot be trusted, if so. No figure can do without it.</summary>
    public string? Obstacle { get; }

    /// <summary>The exposure at which the definition states its dark figures.</summary>
    public double StatedSeconds { get; }

    /// <summary>At the stated exposure, with just as many lines as the formula for noise asks for.</summary>
    public LineStack[] Noise { get; }

    public LineStack[] Short { get; }

    public LineStack[] Long { get; }

    /// <summary>What turns the difference of the two exposures into the dark signal of the stated one.</summary>
    public double Scale(int channel) => StatedSeconds / (Long[channel].Seconds - Short[channel].Seconds);

    public bool HasTwoExposures(int channel) => Long[channel].Seconds > 1.2 * Short[channel].Seconds;

    public Profile DarkSignal(int channel) =>
        Long[channel].Signal().Mix(Scale(channel), Short[channel].Signal(), -Scale(channel));

    /// <summary>A stack's signal less the dark of its own exposure.</summary>
    public Profile Subtract(LineStack lit, int channel)
    {
        double share = ShareOfLong(lit, channel);
        return lit.Signal().Mix(1, Short[channel].Signal().Mix(1 - share, Long[channel].Signal(), share), -1);
    }

    public double VarianceUnder(LineStack lit, int channel) =>
        double.Lerp(Short[channel].TemporalVariance, Long[channel].TemporalVariance, ShareOfLong(lit, channel));

    /// <summary>
    /// Each pixel above its level in the short exposure. It does without the dummies, into which a full sensor may
    /// spill.
    /// </summary>
    public static IEnumerable<double> Rise(LineStack stack, LineStack dark) =>
        stack.Means().Zip(dark.Means(), (high, low) => high - low);

    private double ShareOfLong(LineStack lit, int channel) =>
        HasTwoExposures(channel)
            ? (lit.Seconds - Short[channel].Seconds) / (Long[channel].Seconds - Short[channel].Seconds)
            : 0;
}
