using System.Globalization;
using Linescan.Imaging;

namespace Linescan.Cli.Reports;

/// <summary>A measured figure in the words and units of a datasheet.</summary>
internal static class FigureText
{
    public static string[] Head => ["Figure", "Channel", "Measured", "Min", "Typ", "Max", "Verdict", "Remark"];

    public static string[] Cells(MeasuredFigure figure)
    {
        var (name, unit, size) = StyleOf(figure.Kind);
        string Show(double? value) => value is null ? "" : $"{Digits(value.Value / size, 4)} {unit}".TrimEnd();
        string measured = figure is { Value: { } value, Error: { } error }
            ? $"{Digits(value / size, 4)} ± {Digits(error / size, 2)} {unit}".TrimEnd()
            : Show(figure.Value);
        string bias =
            figure.NoiseBias > 0.01 * Math.Abs(figure.Value ?? 0)
                ? $" Noise may have added {Digits(figure.NoiseBias / size, 2)} {unit}."
                : "";
        return
        [
            name,
            NameOf(figure.Channel),
            measured,
            Show(figure.Min),
            Show(figure.Typical),
            Show(figure.Max),
            Verdict(figure),
            (figure.Remark + bias).Trim(),
        ];
    }

    /// <summary>A value that passes a limit by less than twice its error cannot be said to break it.</summary>
    public static string Verdict(MeasuredFigure figure) =>
        figure switch
        {
            { Value: null } => "not measured",
            { Min: null, Max: null } => "no limit",
            _ => Math.Max(figure.Min - figure.Value ?? 0, figure.Value - figure.Max ?? 0) is > 0 and var excess
                ? (excess > 2 * (figure.Error ?? 0) ? "outside" : "borderline")
                : "within",
        };

    public static string NameOf(Channel channel) => channel.ToString().ToLowerInvariant();

    public static string SiUnitOf(FigureKind kind) =>
        StyleOf(kind).Unit switch
        {
            "%" or "" => "1",
            "mV" => "V",
            "µV" => "V/e",
            var unit => unit,
        };

    private static (string Name, string Unit, double Size) StyleOf(FigureKind kind) =>
        kind switch
        {
            FigureKind.Sensitivity => ("Sensitivity", "V/lx·s", 1),
            FigureKind.Prnu => ("PRNU (1)", "%", 0.01),
            FigureKind.NeighbourStep => ("PRNU (3)", "mV", 1e-3),
            FigureKind.RegisterImbalance => ("Register imbalance", "%", 0.01),
            FigureKind.Saturation => ("Saturation", "V", 1),
            FigureKind.DarkSignal => ("Dark signal", "mV", 1e-3),
            FigureKind.Dsnu => ("DSNU", "mV", 1e-3),
            FigureKind.RandomNoise => ("Random noise", "mV", 1e-3),
            FigureKind.RmsNoise => ("Rms noise", "mV", 1e-3),
            FigureKind.ImageLag => ("Image lag", "%", 0.01),
            FigureKind.DynamicRange => ("Dynamic range", "", 1),
            FigureKind.TransferEfficiency => ("Transfer efficiency", "%", 0.01),
            FigureKind.ConversionGain => ("Conversion gain, per electron", "µV", 1e-6),
            _ => ("Linearity error", "%", 0.01),
        };

    private static string Digits(double value, int count) =>
        Math.Round(value, value == 0 ? 0 : Math.Clamp(count - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value))), 0, 6))
            .ToString("0.######", CultureInfo.InvariantCulture);
}
