using Linescan.Compiler.Units;

namespace Linescan.Compiler.Definitions;

/// <summary>
/// A row of a datasheet's electro-optical table. Rows that have a meaning have a <see cref="Rating"/>; all keep their
/// text.
/// </summary>
internal sealed record Figure(
    string Key,
    string Symbol,
    string Description,
    Rating Rating,
    string Min,
    string Typ,
    string Max
)
{
    public Formula? Formula { get; init; }

    /// <summary>The formula's pixels in a block, or its lines.</summary>
    public int? Count { get; init; }

    /// <summary>The signal at which it is measured, in volts.</summary>
    public double? AtVolts { get; init; }

    /// <summary>The light at which it is measured, as a share of the saturation exposure.</summary>
    public double? AtShare { get; init; }

    /// <summary>The share for blue, where that has its own.</summary>
    public double? BlueAtShare { get; init; }
}

/// <summary>The ways in which datasheets work out a figure.</summary>
internal enum Formula
{
    LargestDeviation,
    HalfRangeInBlocks,
    AboveMean,
    OddAgainstEven,
    MeanStep,
    PixelDeviation,
    NeighbourDifference,
    WeakestPixel,
    LinearityLost,
    OverNoise,
    OverDarkSignal,
    OverDsnu,
}

internal sealed record Figures(IReadOnlyList<Figure> All)
{
    /// <summary>The keys that have a meaning, and what each measures. Null stands for a plain ratio.</summary>
    public static readonly IReadOnlyDictionary<string, Dimension?> Known = new Dictionary<string, Dimension?>(
        Names.Comparer
    )
    {
        ["sensitivity"] = Dimension.Sensitivity,
        ["sensitivityRed"] = Dimension.Sensitivity,
        ["sensitivityGreen"] = Dimension.Sensitivity,
        ["sensitivityBlue"] = Dimension.Sensitivity,
        ["saturation"] = Dimension.Voltage,
        ["offset"] = Dimension.Voltage,
        ["prnu"] = Dimension.Fraction,
        ["registerImbalance"] = Dimension.Fraction,
        ["darkSignal"] = Dimension.Voltage,
        ["dsnu"] = Dimension.Voltage,
        ["darkExposure"] = Dimension.Time,
        ["noise"] = Dimension.Voltage,
        ["lag"] = Dimension.Fraction,
        ["transferEfficiency"] = Dimension.Fraction,
        ["outputImpedance"] = Dimension.Resistance,
        ["pixelPitch"] = Dimension.Length,
        ["neighbourStep"] = Dimension.Voltage,
        ["conversionGain"] = Dimension.Voltage,
        ["dynamicRange"] = null,
    };

    /// <summary>The formulas that a figure may name. The first is its default.</summary>
    public static readonly IReadOnlyDictionary<string, Formula[]> Formulas = new Dictionary<string, Formula[]>(
        Names.Comparer
    )
    {
        ["prnu"] = [Formula.LargestDeviation, Formula.HalfRangeInBlocks],
        ["registerImbalance"] = [Formula.OddAgainstEven, Formula.MeanStep],
        ["dsnu"] = [Formula.AboveMean, Formula.LargestDeviation],
        ["noise"] = [Formula.PixelDeviation, Formula.NeighbourDifference],
        ["saturation"] = [Formula.WeakestPixel, Formula.LinearityLost],
        ["dynamicRange"] = [Formula.OverNoise, Formula.OverDarkSignal, Formula.OverDsnu],
    };

    public Rating Saturation => this["saturation"];

    public Rating Offset => this["offset"];

    public Rating this[string key] => Row(key)?.Rating ?? Rating.Empty;

    public Figure? Row(string key) => All.FirstOrDefault(figure => Names.Same(figure.Key, key));

    public Formula FormulaOf(string key) => Row(key)?.Formula ?? Formulas[key][0];

    public int CountOf(string key) => Row(key)?.Count ?? 100;

    /// <summary>
    /// A channel's signal in volts when a figure is measured. The saturation exposure is that of green.
    /// </summary>
    public double LevelOf(string key, Channel channel)
    {
        var (own, green) = (Sensitivity(channel).Typical, Sensitivity(Channel.Green).Typical);
        double? ownShare = channel == Channel.Blue ? Row(key)?.BlueAtShare : null;
        double share = ownShare ?? Row(key)?.AtShare ?? (key == "neighbourStep" ? 0.05 : 0.5);
        return Row(key)?.AtVolts
            ?? (share * Saturation.Typical * (channel != Channel.Gray && own > 0 && green > 0 ? own / green : 1));
    }

    public Rating Sensitivity(Channel channel) =>
        this[channel == Channel.Gray ? "sensitivity" : "sensitivity" + channel];
}
