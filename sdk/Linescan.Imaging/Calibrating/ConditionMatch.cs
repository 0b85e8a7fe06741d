using Linescan.Compiler;
using Linescan.Compiler.Units;
using Linescan.Programs;

namespace Linescan.Imaging;

/// <summary>Decides whether references that were taken under some conditions hold under others.</summary>
internal static class ConditionMatch
{
    // Ticks round an exposure differently at each rate.
    private const double MostExposureError = 0.002;

    /// <summary>
    /// What the first has and the second lacks, such as "mode a, not b"; null if they fit or either is unknown.
    /// </summary>
    public static string? Difference(ScanConditions? made, ScanConditions? now) =>
        made is null || now is null ? null : RigDifference(made, now) ?? SettingDifference(made, now);

    public static string? RigDifference(ScanConditions made, ScanConditions now) =>
        Differs("sensor", made.Sensor, now.Sensor)
        ?? Differs("converter", made.Converter, now.Converter)
        ?? Differs("rig", made.Rig, now.Rig)
        ?? Differs("mode", made.Mode, now.Mode);

    public static bool HaveOneExposure(ScanConditions made, ScanConditions now) =>
        made
            .Channels.Zip(now.Channels)
            .All(pair => Math.Abs((pair.First.ExposureSeconds / pair.Second.ExposureSeconds) - 1) <= MostExposureError);

    /// <summary>Whether a volt of the sensor's gives the same codes under both.</summary>
    public static bool HaveOneScale(ScanConditions made, ScanConditions now) =>
        RigDifference(made, now) is null && ScaleDifference(made, now) is null;

    private static string? SettingDifference(ScanConditions made, ScanConditions now) =>
        HaveOneExposure(made, now)
            ? ScaleDifference(made, now)
            : Setting("an exposure of", made, now, channel => Quantity.Seconds(channel.ExposureSeconds))
                ?? ScaleDifference(made, now);

    private static string? ScaleDifference(ScanConditions made, ScanConditions now) =>
        Setting("a gain of", made, now, channel => Quantity.Number(channel.Gain))
        ?? Setting("an offset of", made, now, channel => Quantity.Volts(channel.OffsetVolts))
        ?? (made.Layout == now.Layout ? null : "another layout of the pixels");

    private static string? Setting(
        string name,
        ScanConditions made,
        ScanConditions now,
        Func<ChannelSettings, string> show
    ) => Differs(name, Listed(made, show), Listed(now, show));

    private static string Listed(ScanConditions conditions, Func<ChannelSettings, string> show) =>
        conditions.Channels.Select(show).ToList() is var values && values.Distinct().Count() == 1
            ? values[0]
            : string.Join(" / ", values);

    private static string? Differs(string what, string made, string now) =>
        string.Equals(made, now, StringComparison.OrdinalIgnoreCase)
            ? null
            : Names.OneLine($"{what} {made}, not {now}");
}
