using System.Device.Gpio;
using Linescan.RaspberryPi.Gpio;

namespace Linescan.Simulation.Kernel;

/// <summary>
/// A Pi 5's GPIO chips, under whatever numbers a kernel gave them. Only the RP1's lines reach the header.
/// </summary>
/// <param name="labels">Each chip's label, by its number.</param>
/// <param name="header">The driver of the chip that is labelled as the RP1.</param>
/// <param name="other">The driver of any other.</param>
internal sealed class EmulatedGpioChips(IReadOnlyDictionary<int, string> labels, GpioDriver header, GpioDriver other)
    : IGpioChips
{
    public HashSet<int> Forbidden { get; } = [];

    public bool HasLibgpiod { get; set; } = true;

    public IEnumerable<int> Numbers => labels.Keys.Order();

    public string? LabelOf(int number) =>
        Forbidden.Contains(number) ? throw new UnauthorizedAccessException() : labels[number];

    public GpioDriver? TryOpenDriver(int number) =>
        !HasLibgpiod
            ? null
            : labels.GetValueOrDefault(number) switch
            {
                null => throw new IOException("No such file or directory"),
                "pinctrl-rp1" => header,
                _ => other,
            };
}
