using Linescan.Compiler.Units;

namespace Linescan.Compiler.Definitions;

/// <summary>A row of a datasheet's electro-optical table. Rows that the simulator uses have a <see cref="Rating"/>; all keep their text.</summary>
internal sealed record Figure(string Key, string Symbol, string Description, Rating Rating, string Min, string Typ, string Max);

internal sealed record Figures(IReadOnlyList<Figure> All)
{
    /// <summary>The keys that have a meaning, and what each measures.</summary>
    public static readonly IReadOnlyDictionary<string, Dimension> Known = new Dictionary<string, Dimension>(Names.Comparer)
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
    };

    public Rating Saturation => this["saturation"];

    public Rating Offset => this["offset"];

    public Rating this[string key] => All.FirstOrDefault(figure => Names.Same(figure.Key, key))?.Rating ?? Rating.Empty;

    public Rating Sensitivity(Channel channel) => this[channel == Channel.Gray ? "sensitivity" : "sensitivity" + channel];
}
