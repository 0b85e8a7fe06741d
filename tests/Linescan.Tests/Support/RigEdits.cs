using Linescan.Compiler.Definitions;

namespace Linescan.Tests.Support;

/// <summary>Changes to a rig that has been read, for tests that make hundreds.</summary>
internal static class RigEdits
{
    private const int FewPixels = 24;

    /// <summary>The same clocks, with a line that is quick to trace.</summary>
    public static Rig WithShortLines(this Rig rig) =>
        rig.WithSensorModes(mode => mode with { Layout = mode.Layout with { Effective = FewPixels, LeastPixels = 0 } });

    public static Rig WithSensorModes(this Rig rig, Func<SensorMode, SensorMode> change) =>
        rig with
        {
            Sensor = rig.Sensor with { Modes = [.. rig.Sensor.Modes.Select(change)] },
        };

    /// <summary>Puts a limit in the place of the part's own with that symbol, wherever the part refers to it.</summary>
    public static Rig WithLimit(this Rig rig, string part, Limit changed)
    {
        Limit? Swap(Limit? limit) => limit?.Symbol == changed.Symbol ? changed : limit;
        VideoWindow? SwapIn(VideoWindow? window) => window is null ? null : window with { Delay = Swap(window.Delay) };
        if (part == rig.Sensor.Info.Name)
        {
            return rig.WithSensorModes(mode =>
                mode with
                {
                    Limits = [.. mode.Limits.Select(limit => Swap(limit)!)],
                    Video = mode.Video with
                    {
                        Signal = SwapIn(mode.Video.Signal)!,
                        Reference = SwapIn(mode.Video.Reference),
                    },
                }
            );
        }

        var modes = rig.Converter.Modes.Select(mode =>
            mode with
            {
                Limits = [.. mode.Limits.Select(limit => Swap(limit)!)],
                Data = mode.Data with { Delay = Swap(mode.Data.Delay)! },
                Sampling = mode.Sampling with { Aperture = Swap(mode.Sampling.Aperture) },
            }
        );
        return rig with { Converter = rig.Converter with { Modes = [.. modes] } };
    }
}
