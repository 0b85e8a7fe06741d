using Linescan.Compiler.Units;

namespace Linescan.Imaging;

/// <summary>All that is read in the light. The light stays as it is, and the exposure sets the level.</summary>
internal sealed class LightSeries
{
    // The share of the usable signal that leaves room for the most sensitive pixels.
    private const double MostFill = 0.75;

    public LightSeries(SensorProbe probe, DarkSeries dark, TestLight light, int lines)
    {
        Lux = light.Illuminance?.Lux;
        double usable = dark
            .Short.Select((stack, channel) => probe.Headroom(channel, stack.Means().Max()))
            .Append(probe.Figures.Saturation.Typical)
            .Min();
        double[] Levels(LineStack[] stacks) =>
            [.. stacks.Select((stack, channel) => DarkSeries.Rise(stack, dark.Short[channel]).Average())];
        double[] Signals(LineStack[] stacks) =>
            [.. stacks.Select((stack, channel) => dark.Subtract(stack, channel).Volts.Average())];
        bool IsTooBright(LineStack[] stacks) =>
            Levels(stacks).Max() > MostFill * usable || stacks.Any(stack => stack.IsClipped);
        if (dark.Obstacle is not null)
        {
            Obstacle = dark.Obstacle;
            return;
        }

        var trial = probe.Read(probe.LineSeconds, 2);
        for (double seconds = probe.LineSeconds; IsTooBright(trial) && seconds > probe.ShortestSeconds; )
        {
            trial = probe.Read(seconds /= 4, 2);
        }

        for (
            double seconds = trial[0].Seconds;
            !IsTooBright(trial) && Signals(trial).Max() < 0.05 * usable && seconds < probe.LongestSeconds;

        )
        {
            trial = probe.Read(seconds *= 4, 2);
        }

        var signals = Signals(trial);
        Obstacle =
            IsTooBright(trial)
                ? $"The light is too bright for an exposure of {Quantity.Seconds(trial[0].Seconds)}. Dim it."
            : signals.Max() < 0.05 * usable
                ? $"The light gives only {Quantity.Volts(Math.Max(0, signals.Max()))} in "
                    + $"{Quantity.Seconds(trial[0].Seconds)}. Make it brighter."
            : null;
        if (Obstacle is not null)
        {
            return;
        }

        int brightest = Array.IndexOf(signals, signals.Max());
        double SecondsFor(double volts) => volts / signals[brightest] * trial[brightest].Seconds;
        double SecondsOf(string figure, int channel) =>
            SecondsFor(
                Math.Min(
                    MostFill * usable,
                    probe.Figures.LevelOf(figure, probe.Channels[channel])
                        * signals[brightest]
                        / Math.Max(signals[channel], 1e-9)
                )
            );
        Bright = probe.Read(SecondsOf("prnu", brightest), lines);
        Weak = ReadEach(
            probe,
            [.. signals.Select((_, channel) => Math.Max(probe.ShortestSeconds, SecondsOf("neighbourStep", channel)))],
            lines
        );
        Ramp = new ExposureRamp(probe, dark, SecondsFor(usable));

        // A shutter would drain the lag away.
        Lag =
            light.Blink is null
                ? [.. signals.Select(_ => Estimate.None("It needs a light that the rig can switch between two lines."))]
            : probe.LineSeconds > SecondsFor(MostFill * usable)
                ? [.. signals.Select(_ => Estimate.None("The light is too bright to do without the shutter. Dim it."))]
            : LagSeries.Measure(probe, light.Blink, Math.Max(probe.LineSeconds, SecondsFor(usable / 2)), usable / 50);
    }

    /// <summary>Why nothing could be read, if so. The series are then empty.</summary>
    public string? Obstacle { get; }

    public double? Lux { get; }

    /// <summary>At the level of PRNU (1).</summary>
    public LineStack[] Bright { get; } = [];

    /// <summary>At the level of PRNU (3), or as near as the shortest exposure comes.</summary>
    public LineStack[] Weak { get; } = [];

    public ExposureRamp? Ramp { get; }

    public Estimate[] Lag { get; } = [];

    /// <summary>Reads each channel at its own exposure. Channels whose exposures are alike share their lines.</summary>
    private static LineStack[] ReadEach(SensorProbe probe, double[] seconds, int lines)
    {
        var read = new Dictionary<int, LineStack[]>();
        LineStack[] ReadOnce(int channel) =>
            read.TryGetValue(channel, out var known) ? known : read[channel] = probe.Read(seconds[channel], lines);
        return
        [
            .. seconds.Select(
                (own, channel) =>
                    ReadOnce(Array.FindIndex(seconds, other => Math.Abs((other / own) - 1) < 0.2))[channel]
            ),
        ];
    }
}
