using Linescan.Compiler.Definitions;
using Linescan.Compiler.Units;

namespace Linescan.Imaging;

/// <summary>Works out one channel's figures from what was read, and sets the definition's ranges beside them.</summary>
internal sealed class FigureSheet(SensorProbe probe, DarkSeries dark, LightSeries light, int channel)
{
    private const string Clips = "The converter clips at this level. Change the rig's gain or offset.";

    private readonly Figures _stated = probe.Figures;
    private readonly Channel _colour = probe.Channels[channel];
    private readonly PhotonTransferFit? _fit = light.Ramp is { } ramp ? PhotonTransfer.Fit(ramp.Points(channel)) : null;

    private LineStack Short => dark.Short[channel];

    private string? DarkObstacle =>
        dark.Obstacle
        ?? (
            dark.Long[channel].IsClipped ? DarkSeries.Clips
            : dark.HasTwoExposures(channel) ? null
            : "The rig cannot give two different exposures."
        );

    public IEnumerable<MeasuredFigure> Figures()
    {
        var (darkSignal, dsnu, rms) = (InDark(DarkSignal), InDark(Dsnu), Noise(RmsNoise));
        var saturation = light.Ramp?.Saturation[channel] ?? Estimate.None(light.Obstacle!);
        yield return Row(
            FigureKind.Sensitivity,
            _stated.Sensitivity(_colour),
            "mean signal over exposure",
            InLight(light.Bright, Sensitivity)
        );
        yield return Row(
            FigureKind.Prnu,
            "prnu",
            InLight(light.Bright, signal =>
                signal.Evaluate(volts => Formulas.Prnu(_stated.FormulaOf("prnu"), volts, _stated.CountOf("prnu")))
            )
        );
        yield return Row(
            FigureKind.NeighbourStep,
            _stated["neighbourStep"],
            "largest step between neighbours",
            InLight(light.Weak, NeighbourStep)
        );
        yield return Row(
            FigureKind.RegisterImbalance,
            "registerImbalance",
            InLight(light.Bright, signal =>
                signal.Evaluate(volts => Formulas.RegisterImbalance(_stated.FormulaOf("registerImbalance"), volts))
            )
        );
        yield return Row(FigureKind.Saturation, "saturation", saturation);
        yield return Row(FigureKind.DarkSignal, _stated["darkSignal"], "mean of all pixels", darkSignal);
        yield return Row(FigureKind.Dsnu, "dsnu", dsnu);
        yield return Row(
            FigureKind.RandomNoise,
            "noise",
            Noise(() => Estimate.MeanOf(Formulas.Noise(_stated.FormulaOf("noise"), dark.Noise[channel])))
        );
        yield return Row(FigureKind.RmsNoise, Rating.Empty, "root mean square of all pixels", rms);
        yield return Row(
            FigureKind.ImageLag,
            _stated["lag"],
            "first dark line over the last lit one",
            light.Lag.ElementAtOrDefault(channel) ?? Estimate.None(light.Obstacle!)
        );
        yield return Row(
            FigureKind.DynamicRange,
            "dynamicRange",
            _stated.FormulaOf("dynamicRange") switch
            {
                Formula.OverDarkSignal => saturation.Over(darkSignal, "dark signal"),
                Formula.OverDsnu => saturation.Over(dsnu, "DSNU"),
                _ => saturation.Over(rms, "noise"),
            }
        );
        yield return Row(
            FigureKind.TransferEfficiency,
            _stated["transferEfficiency"],
            "1 less the share that trails the last pixel",
            InLight(light.Bright, _ => TransferEfficiency())
        );
        yield return Row(
            FigureKind.ConversionGain,
            _stated["conversionGain"],
            "slope of variance against signal (EMVA 1288)",
            FromFit(fit => new Estimate(fit.Gain, fit.GainError))
        );
        yield return Row(
            FigureKind.LinearityError,
            Rating.Empty,
            "largest departure from a line (EMVA 1288)",
            FromFit(fit => new Estimate(
                Math.Max(-fit.MinLinearityError, fit.MaxLinearityError),
                Remark: $"From 5% to 95% of {Quantity.Volts(fit.Saturation)}."
            ))
        );
    }

    public ChannelCurves Curves() =>
        new(
            _colour,
            DarkObstacle is null ? dark.DarkSignal(channel).Volts : [],
            light.Obstacle is null ? dark.Subtract(light.Bright[channel], channel).Volts : [],
            light.Ramp?.Points(channel) ?? [],
            _fit
        );

    private MeasuredFigure Row(FigureKind kind, string key, Estimate estimate) =>
        Row(kind, _stated[key], Formulas.InWords(_stated.FormulaOf(key), _stated.CountOf(key)), estimate);

    private MeasuredFigure Row(FigureKind kind, Rating rating, string method, Estimate estimate)
    {
        estimate =
            estimate.Value is { } value && !double.IsFinite(value + (estimate.Error ?? 0))
                ? Estimate.None("Some pixels give no signal to divide by.")
                : estimate;
        return new()
        {
            Kind = kind,
            Channel = _colour,
            Value = estimate.Value,
            Error = estimate.Error,
            NoiseBias = estimate.NoiseBias,
            Min = rating.Min?.Value,
            Typical = rating.Typ?.Value,
            Max = rating.Max?.Value,
            Method = method,
            Remark = estimate.Remark,
        };
    }

    private Estimate InDark(Func<Profile, Estimate> measure) =>
        DarkObstacle is { } why
            ? Estimate.None(why)
            : measure(dark.DarkSignal(channel)) with
            {
                Remark =
                    $"Scaled to {Quantity.Seconds(dark.StatedSeconds)} from {Quantity.Seconds(dark.Long[channel].Seconds)}.",
            };

    private Estimate DarkSignal(Profile signal) =>
        new(
            signal.Volts.Average(),
            Math.Sqrt(
                (signal.Variances.Average() / signal.Volts.Length)
                    + (Math.Pow(dark.Scale(channel), 2) * (Short.ZeroVariance + dark.Long[channel].ZeroVariance))
            )
        );

    private Estimate Dsnu(Profile signal) => signal.Evaluate(volts => Formulas.Dsnu(_stated.FormulaOf("dsnu"), volts));

    private Estimate Noise(Func<Estimate> measure) =>
        dark.Obstacle is { } why ? Estimate.None(why)
        : Short.Variances().Average() < Math.Pow(probe.VoltsOfOneCode(channel) / 2, 2)
            ? Estimate.None(
                $"It is too small for the converter, whose step is {Quantity.Volts(probe.VoltsOfOneCode(channel))}."
            )
        : measure() with { Remark = $"At {Quantity.Seconds(Short.Seconds)}, with the rig's own noise." };

    private Estimate RmsNoise()
    {
        var variance = Estimate.MeanOf([.. Short.Variances()]).Times(Short.Lines / (Short.Lines - 1.0));
        double rms = Math.Sqrt(variance.Value!.Value);
        return new Estimate(rms, variance.Error / 2 / rms);
    }

    private Estimate InLight(LineStack[] stacks, Func<Profile, Estimate> measure)
    {
        if (light.Obstacle is not null || stacks[channel].IsClipped)
        {
            return Estimate.None(light.Obstacle ?? Clips);
        }

        var signal = dark.Subtract(stacks[channel], channel);
        double level = signal.Volts.Average();
        var estimate =
            level > 10 * Math.Sqrt(signal.Variances.Average())
                ? measure(signal)
                : Estimate.None("This channel gets too little light to stand out from the noise.");
        return estimate.Value is null
            ? estimate
            : estimate with
            {
                Remark = $"At {Quantity.Volts(level)}{estimate.Remark}.",
            };
    }

    private Estimate Sensitivity(Profile signal) =>
        light.Lux is not { } lux
            ? Estimate.None("It needs the illuminance on the sensor.")
            : new Estimate(
                signal.Volts.Average(),
                Math.Sqrt((signal.Variances.Average() / signal.Volts.Length) + light.Bright[channel].ZeroVariance)
            ).Times(1 / (lux * light.Bright[channel].Seconds));

    private Estimate NeighbourStep(Profile signal)
    {
        double stated = _stated.LevelOf("neighbourStep", _colour);
        return signal.Evaluate(Formulas.NeighbourStep).Times(stated / signal.Volts.Average()) with
        {
            Remark = $", scaled to {Quantity.Volts(stated)}",
        };
    }

    private Estimate TransferEfficiency()
    {
        var bright = light.Bright[channel];
        if (bright.Ends.Count == 0)
        {
            return Estimate.None(
                "It needs dummy pixels before the effective ones and a trailing pixel behind them, "
                    + "and the sensor's layout lacks one of these."
            );
        }

        double noise = Math.Sqrt((Short.TemporalVariance / bright.Lines / bright.Ends.Count) + bright.ZeroVariance);
        return new Estimate(
            bright.Ends.Average(end => Formulas.TransferEfficiency(end.Last, end.Trailing)),
            noise / bright.Ends.Average(end => end.Last)
        );
    }

    private Estimate FromFit(Func<PhotonTransferFit, Estimate> take) =>
        _fit is not null && _fit.Gain > 3 * _fit.GainError
            ? take(_fit)
            : Estimate.None(
                light.Obstacle
                    ?? "The noise does not grow clearly with the signal in three exposures or more below saturation."
            );
}
