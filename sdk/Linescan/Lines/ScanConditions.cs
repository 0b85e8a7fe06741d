using Linescan.Programs;

namespace Linescan;

/// <summary>The rig and the settings with which lines are taken.</summary>
/// <param name="Rig">The rig's name.</param>
/// <param name="Sensor">The sensor's name.</param>
/// <param name="Converter">The converter's name.</param>
/// <param name="Mode">The sensor mode's name.</param>
/// <param name="PixelRateHz">Pixels per second at one analog output.</param>
/// <param name="Channels">Each channel's exposure, gain and offset.</param>
/// <param name="Layout">Where the pixels were found, if that was measured.</param>
public sealed record ScanConditions(
    string Rig,
    string Sensor,
    string Converter,
    string Mode,
    double PixelRateHz,
    IReadOnlyList<ChannelSettings> Channels,
    MeasuredLayout? Layout
)
{
    /// <summary>
    /// How much signal each of <see cref="LineFormat.Segments"/> can carry with these settings, where that is known.
    /// </summary>
    public IReadOnlyList<SignalLimit>? Limits { get; init; }
}
