using Linescan.Compiler.Definitions;
using Microsoft.CodeAnalysis;

namespace Linescan.Generators.Analyzers;

internal enum SettingKind
{
    Mode,
    PixelRate,
    Exposure,
    ClearingPulses,
    Gain,
    Offset,
}

/// <summary>A driver's property that changes its program, for one colour or for all.</summary>
internal sealed record Setting(SettingKind Kind, Channel? Colour)
{
    private static readonly Dictionary<string, Setting> ByName = (
        from kind in Enum.GetValues(typeof(SettingKind)).Cast<SettingKind>()
        from colour in new Channel?[] { null, Channel.Red, Channel.Green, Channel.Blue }
        select new Setting(kind, colour)
    ).ToDictionary(setting => $"{setting.Colour}{setting.Kind}");

    public static Setting? Of(IPropertySymbol property) =>
        ByName.TryGetValue(property.Name, out var setting) && IsOurs(property) ? setting : null;

    /// <summary>
    /// Tells the runtime's and the generator's members from those that a user adds to a partial class.
    /// </summary>
    public static bool IsOurs(ISymbol member) =>
        member.Locations.All(location =>
            location.SourceTree is { } tree
                ? tree.FilePath.Contains(typeof(DriverGenerator).FullName)
                : member.ContainingAssembly.Name.StartsWith("Linescan", StringComparison.Ordinal)
        );

    /// <summary>
    /// The settings that the driver's setter would compile. Null for a value that it refuses before that.
    /// </summary>
    public RigSettings? Apply(SolvedRig rig, RigSettings before, double value, CancellationToken cancellation)
    {
        PerChannel Set(PerChannel old) => Colour is { } colour ? old.With(colour, value) : new PerChannel(value);
        double? Longest() =>
            Colour is null
                ? null
                : rig.Try(before, cancellation).Program?.Channels.Max(channel => channel.ExposureSeconds);
        return Kind switch
        {
            SettingKind.Mode => rig.Rig.Sensor.Modes.ElementAtOrDefault((int)value) is { } mode
                ? before with
                {
                    Mode = mode.Name,
                }
                : null,
            SettingKind.PixelRate => before with { PixelRate = value },
            SettingKind.Exposure => before with
            {
                Exposure = Set(before.Exposure with { All = before.Exposure.All ?? Longest() }),
            },
            SettingKind.ClearingPulses => value is >= 0 and <= RigSettings.MostClearingPulses
                ? before with
                {
                    ClearingPulses = (int)value,
                }
                : null,
            SettingKind.Gain => before with { Gain = Set(before.Gain) },
            _ => before with { Offset = Set(before.Offset) },
        };
    }
}
