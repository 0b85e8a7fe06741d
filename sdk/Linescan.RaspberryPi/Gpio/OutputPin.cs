using System.Device.Gpio;

namespace Linescan.RaspberryPi.Gpio;

/// <summary>Opens an output so that it shows no level but its first.</summary>
internal static class OutputPin
{
    public static void Open(GpioController controller, int pin, bool high)
    {
        controller.OpenPin(pin);
        if (high)
        {
            PresetHigh(controller, pin);
        }

        controller.OpenPin(pin, PinMode.Output, high);
    }

    // The driver for libgpiod 2 sets the direction, which drives the pin low, and only then the level.
    // But a write that reaches it first sets both at once.
    // The controller holds back a single write to an input, and passes a list of writes on.
    private static void PresetHigh(GpioController controller, int pin)
    {
        try
        {
            controller.Write([new PinValuePair(pin, PinValue.High)]);
        }
        catch (Exception failure) when (GpioErrors.IsFromDriver(failure))
        {
            // Some drivers take no write before the direction is set. A pin that is really unusable fails in the next
            // call.
        }
    }
}
