using Linescan.Compiler.Definitions;
using UnitsNet;

namespace Linescan;

/// <summary>Settings that replace those in a rig's file. Whatever is left out stays as the file has it.</summary>
public sealed record RigOverrides
{
    private readonly Frequency? _pixelRate;
    private readonly Duration? _exposure;

    /// <summary>The sensor mode's name, in any letter case.</summary>
    public string? Mode { get; init; }

    /// <summary>
    /// Pixels per second at one analog output. A rate between the host's ticks becomes the nearest that works.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The rate is not above zero.</exception>
    public Frequency? PixelRate
    {
        get => _pixelRate;
        init => _pixelRate = value?.Hertz <= 0 ? throw NotAboveZero(nameof(PixelRate)) : value;
    }

    /// <summary>
    /// Whether to run at the fastest rate that the rig allows, whatever <see cref="PixelRate"/> says.
    /// </summary>
    public bool UsesFastestRate { get; init; }

    /// <summary>How long each line gathers light, in all channels.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The time is not above zero.</exception>
    public Duration? Exposure
    {
        get => _exposure;
        init => _exposure = value?.Seconds <= 0 ? throw NotAboveZero(nameof(Exposure)) : value;
    }

    internal RigSettings ApplyTo(RigSettings settings) =>
        settings with
        {
            Mode = Mode ?? settings.Mode,
            PixelRate = UsesFastestRate ? RigSettings.Fastest : PixelRate?.Hertz ?? settings.PixelRate,
            Exposure = Exposure is { } exposure ? new PerChannel(exposure.Seconds) : settings.Exposure,
        };

    private static ArgumentOutOfRangeException NotAboveZero(string property) =>
        new(property, $"{property} must be above zero.");
}
