using UnitsNet;

namespace Linescan.Captures;

/// <summary>What a capture does not say about itself. All of it may be left out.</summary>
public sealed record CaptureOptions
{
    private const double PicosecondsPerSecond = 1e12;

    /// <summary>
    /// The channels that show pins, each as <c>PIN=CHANNEL</c>, or <c>PIN=!CHANNEL</c> if probed before an inverter.
    /// A channel is given by its name, as <c>SCOPE.NAME</c>, or by position as <c>#1</c>. Channels named like pins map
    /// by themselves.
    /// </summary>
    public IReadOnlyList<string> Pins { get; init; } = [];

    /// <summary>The sensor's mode; by default the first that fits the capture.</summary>
    public string? Mode { get; init; }

    /// <summary>
    /// The analyser's sample period, from 1 ps to 1 s; by default taken from the capture. It also times a file whose
    /// rows are samples.
    /// </summary>
    public Duration? Resolution { get; init; }

    /// <summary>What a time of 1 stands for in a file that names no unit, from 1 ps to 1 s.</summary>
    public Duration? TimeUnit { get; init; }

    /// <summary>The voltage that parts low from high in an oscilloscope's channels; 1.65 V by default.</summary>
    public ElectricPotential? Threshold { get; init; }

    /// <summary>What messages call these options.</summary>
    public CaptureOptionNames Names { get; init; } = new();

    internal decimal? ResolutionPicoseconds => ToPicoseconds(Resolution, Names.Resolution);

    internal decimal? TimeUnitPicoseconds => ToPicoseconds(TimeUnit, Names.TimeUnit);

    /// <summary>Checks what can be checked without a sensor or a capture. Verifying does so too.</summary>
    /// <exception cref="CaptureOptionException">A time is out of range.</exception>
    public void Validate()
    {
        _ = ResolutionPicoseconds;
        _ = TimeUnitPicoseconds;
    }

    private static decimal? ToPicoseconds(Duration? time, string option)
    {
        if (time is not { } given)
        {
            return null;
        }

        // A decimal keeps 15 digits of a double, which makes a time such as 10 ns exact.
        decimal picoseconds = decimal.CreateSaturating(given.Seconds * PicosecondsPerSecond);
        return picoseconds is >= 1 and <= (decimal)PicosecondsPerSecond
            ? picoseconds
            : throw new CaptureOptionException($"{option}: The time must be from 1 ps to 1 s.");
    }
}

/// <summary>
/// Messages say which option would mend a fault. A program whose users know the options by other names, such as flags,
/// gives those here.
/// </summary>
/// <param name="Pins">The name for <see cref="CaptureOptions.Pins"/>.</param>
/// <param name="Mode">The name for <see cref="CaptureOptions.Mode"/>.</param>
/// <param name="Resolution">The name for <see cref="CaptureOptions.Resolution"/>.</param>
/// <param name="TimeUnit">The name for <see cref="CaptureOptions.TimeUnit"/>.</param>
/// <param name="Threshold">The name for <see cref="CaptureOptions.Threshold"/>.</param>
public sealed record CaptureOptionNames(
    string Pins = "CaptureOptions.Pins",
    string Mode = "CaptureOptions.Mode",
    string Resolution = "CaptureOptions.Resolution",
    string TimeUnit = "CaptureOptions.TimeUnit",
    string Threshold = "CaptureOptions.Threshold"
);
