using System.Text.Json.Nodes;
using Linescan.Compiler.Units;
using Linescan.Imaging;

namespace Linescan.Cli.Reports;

/// <summary>What a calibration found, for a person and for a program.</summary>
internal static class CalibrationReport
{
    public static IEnumerable<string> Describe(Calibration calibration)
    {
        var conditions = calibration.Conditions!;
        return
        [
            .. calibration.Format!.Channels.Zip(conditions.Channels, (channel, set) =>
                $"{channel}: exposure {Quantity.Seconds(set.ExposureSeconds)}, "
                + $"gain {Quantity.Number(set.Gain)}, offset {Quantity.Volts(set.OffsetVolts)}"
            ),
            conditions.Layout is not { } layout
                ? "The pixels lie where the definition says."
                : $"The layout differs from the definition: the pixels start {Math.Abs(layout.Shift)} "
                    + $"{(layout.Shift < 0 ? "earlier" : "later")}, {layout.BlackCount} are shielded, "
                    + $"and codes {(layout.FallsWithLight ? "fall" : "rise")} with light.",
            .. SaturationOf(calibration) is { } share
                ? [$"The sensor saturates at {Math.Floor(100 * share)}% of the converter's range above black."]
                : Array.Empty<string>(),
            $"Bad pixels: {calibration.BadSamples.Count}.",
        ];
    }

    public static JsonObject ToJson(Calibration calibration, string path)
    {
        var (conditions, channels) = (calibration.Conditions!, calibration.Format!.Channels);
        return new()
        {
            ["file"] = path,
            ["mode"] = conditions.Mode,
            ["channels"] = new JsonArray([.. channels.Zip(conditions.Channels, (channel, set) => new JsonObject
                    {
                        ["channel"] = channel.ToString(),
                        ["exposureSeconds"] = set.ExposureSeconds,
                        ["gain"] = set.Gain,
                        ["offsetVolts"] = set.OffsetVolts,
                    })]),
            ["shift"] = conditions.Layout?.Shift ?? 0,
            ["fallsWithLight"] = calibration.Format.FallsWithLight,
            ["saturationShare"] = SaturationOf(calibration),
            ["badPixels"] = new JsonArray([
                .. calibration.BadSamples.Select(sample => new JsonObject
                {
                    ["pixel"] = sample / channels.Count,
                    ["channel"] = channels[sample % channels.Count].ToString(),
                }),
            ]),
        };
    }

    /// <summary>The lowest saturation level that is known, as a share of full scale.</summary>
    private static double? SaturationOf(Calibration calibration) =>
        calibration.Conditions!.Limits?.Min(limit => limit.Saturation) / calibration.Format!.FullScale();
}
