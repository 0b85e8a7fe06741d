using System.Device.Gpio;

namespace Linescan.RaspberryPi.Gpio;

/// <summary>
/// Finds a Pi 5's header among its GPIO chips. The others hold the power button, the radios and the like.
/// </summary>
internal static class HeaderChip
{
    public const string Label = "pinctrl-rp1";

    /// <exception cref="UnauthorizedAccessException">It may be among the chips that are forbidden.</exception>
    public static GpioDriver OpenDriver(IGpioChips chips)
    {
        UnauthorizedAccessException? forbidden = null;
        foreach (int number in chips.Numbers)
        {
            try
            {
                if (chips.LabelOf(number) == Label)
                {
                    return chips.TryOpenDriver(number) ?? throw GpioErrors.NoLibrary();
                }
            }
            catch (UnauthorizedAccessException failure)
            {
                forbidden = failure;
            }
        }

        throw (Exception?)forbidden ?? GpioErrors.NoHeaderChip(Label);
    }
}
