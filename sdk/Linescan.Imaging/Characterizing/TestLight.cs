using UnitsNet;

namespace Linescan.Imaging;

/// <summary>The way to give a sensor darkness and even light.</summary>
/// <param name="turnOff">Returns once the sensor is in the dark.</param>
/// <param name="turnOn">
/// Returns once steady, even light falls on it. The shortest exposure should give about 2% of saturation.
/// </param>
public sealed class TestLight(Action turnOff, Action turnOn)
{
    /// <summary>The light on the sensor itself. Without it there is no sensitivity.</summary>
    public Illuminance? Illuminance { get; init; }

    /// <summary>
    /// Makes the light go on and off, for about the given time each, until the result is disposed. Without it there is
    /// no image lag.
    /// </summary>
    public Func<Duration, IDisposable>? Blink { get; init; }

    internal Action TurnOff { get; } = turnOff ?? throw new ArgumentNullException(nameof(turnOff));

    internal Action TurnOn { get; } = turnOn ?? throw new ArgumentNullException(nameof(turnOn));
}
