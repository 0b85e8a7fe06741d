using Linescan.Compiler.Definitions;

namespace Linescan.Imaging;

/// <summary>Changes any driver's settings, which its generated type offers only where the parts have them.</summary>
internal static class ScannerSettings
{
    /// <summary>Returns the compiler's reason if the rig cannot do it; nothing has changed then.</summary>
    public static string? TryChange(this LineScanner scanner, Func<RigSettings, RigSettings> change)
    {
        try
        {
            scanner.Change(change);
            return null;
        }
        catch (ArgumentOutOfRangeException refusal)
        {
            return refusal.Message;
        }
    }

    /// <summary>One value for each of the driver's channels, in their order.</summary>
    public static PerChannel Each(this LineScanner scanner, IEnumerable<double> values) =>
        values.ToList() is var list && list.Distinct().Count() == 1
            ? new PerChannel(list[0])
            : scanner
                .Format.Channels.Zip(list)
                .Aggregate(new PerChannel(), (all, pair) => all.With(pair.First, pair.Second));

    /// <summary>Takes on stored conditions, or says what in them the rig cannot do.</summary>
    public static string? Adopt(this LineScanner scanner, ScanConditions conditions)
    {
        var channels = conditions.Channels;
        string? refusal = scanner.TryChange(settings =>
            settings with
            {
                PixelRate = conditions.PixelRateHz,
                Exposure = new PerChannel(),
                Gain = scanner.Each(channels.Select(channel => channel.Gain)),
                Offset = scanner.Each(channels.Select(channel => channel.OffsetVolts)),
            }
        );

        // An exposure of one whole line is asked for by leaving it out.
        refusal ??= ConditionMatch.HaveOneExposure(conditions, scanner.Conditions)
            ? null
            : scanner.TryChange(settings =>
                settings with
                {
                    Exposure = scanner.Each(channels.Select(channel => channel.ExposureSeconds)),
                }
            );
        try
        {
            scanner.MeasuredLayout = conditions.Layout;
        }
        catch (ArgumentOutOfRangeException outside)
        {
            refusal ??= outside.Message;
        }

        return refusal is null
            ? null
            : $"settings that the rig now refuses ({refusal.ReplaceLineEndings(" ").TrimEnd('.')})";
    }
}
