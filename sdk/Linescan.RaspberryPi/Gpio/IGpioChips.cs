using System.Device.Gpio;

namespace Linescan.RaspberryPi.Gpio;

/// <summary>
/// The kernel's GPIO chips, <c>/dev/gpiochipN</c>. It numbers them in the order in which their drivers came up.
/// </summary>
internal interface IGpioChips
{
    IEnumerable<int> Numbers { get; }

    /// <summary>The name that the chip's driver gave it; null if the chip does not answer.</summary>
    /// <exception cref="UnauthorizedAccessException">The chip may not be opened.</exception>
    string? LabelOf(int number);

    /// <summary>Returns null if no version of libgpiod is installed.</summary>
    GpioDriver? TryOpenDriver(int number);
}
