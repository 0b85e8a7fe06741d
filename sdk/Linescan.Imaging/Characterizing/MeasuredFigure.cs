namespace Linescan.Imaging;

/// <summary>
/// The electro-optical figures. Voltages are those at the sensor's output, and shares run from 0 to 1.
/// </summary>
public enum FigureKind
{
    /// <summary>Volts for each lux second.</summary>
    Sensitivity,

    /// <summary>PRNU (1): how much the response differs along the line, as a share.</summary>
    Prnu,

    /// <summary>PRNU (3): the largest step between neighbours in weak light, in volts.</summary>
    NeighbourStep,

    /// <summary>How much odd and even pixels differ, as a share.</summary>
    RegisterImbalance,

    /// <summary>The largest signal, in volts.</summary>
    Saturation,

    /// <summary>The mean signal in the dark after the datasheet's exposure, in volts.</summary>
    DarkSignal,

    /// <summary>How much the dark signal differs between pixels, in volts.</summary>
    Dsnu,

    /// <summary>Noise in the dark by the datasheet's formula, in volts.</summary>
    RandomNoise,

    /// <summary>
    /// The plain root mean square of the noise in the dark, in volts, for comparing sensors whose formulas differ.
    /// </summary>
    RmsNoise,

    /// <summary>The share of a line's signal that is left over for the next.</summary>
    ImageLag,

    /// <summary>Saturation divided by one of the dark figures.</summary>
    DynamicRange,

    /// <summary>The share of the last pixel's charge that arrives in its own place.</summary>
    TransferEfficiency,

    /// <summary>Volts for each electron, by photon transfer.</summary>
    ConversionGain,

    /// <summary>The largest departure from a straight line between 5% and 95% of saturation, as a share.</summary>
    LinearityError,
}

/// <summary>One figure of one channel, beside what the sensor's definition gives for it.</summary>
public sealed record MeasuredFigure
{
    internal MeasuredFigure() { }

    /// <summary>What it is, which also gives its unit.</summary>
    public FigureKind Kind { get; internal init; }

    /// <summary>The channel that it belongs to.</summary>
    public Channel Channel { get; internal init; }

    /// <summary>Null if the rig cannot measure it; <see cref="Remark"/> then says why.</summary>
    public double? Value { get; internal init; }

    /// <summary>The standard error, where it has one. It includes <see cref="NoiseBias"/>.</summary>
    public double? Error { get; internal init; }

    /// <summary>
    /// An estimate of how much the noise that is left after averaging has added to the value. More lines make it
    /// smaller.
    /// </summary>
    public double NoiseBias { get; internal init; }

    /// <summary>The definition's least value.</summary>
    public double? Min { get; internal init; }

    /// <summary>The definition's typical value.</summary>
    public double? Typical { get; internal init; }

    /// <summary>The definition's greatest value.</summary>
    public double? Max { get; internal init; }

    /// <summary>The formula, in words.</summary>
    public string Method { get; internal init; } = "";

    /// <summary>The conditions of the measurement, or why there is none.</summary>
    public string Remark { get; internal init; } = "";
}
