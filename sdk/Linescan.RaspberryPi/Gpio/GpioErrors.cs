namespace Linescan.RaspberryPi.Gpio;

/// <summary>Everything that the GPIO host can say went wrong, each with its remedy.</summary>
internal static class GpioErrors
{
    private const string JoinGroup = "run 'sudo usermod -aG gpio $USER' and log in again";

    public static bool IsFromDriver(Exception failure) =>
        failure
            is IOException
                or UnauthorizedAccessException
                or InvalidOperationException
                or ArgumentException
                or NotSupportedException
                or TimeoutException
                or TypeLoadException
                or TypeInitializationException
                or System.Device.Gpio.Drivers.GpiodException;

    public static LinescanException NoController(Exception failure) =>
        new(
            failure is UnauthorizedAccessException
                ? $"No permission to use the GPIOs: {JoinGroup}."
                : $"No GPIO controller could be opened ({failure.Message}): on a board, "
                    + $"install libgpiod and {JoinGroup}; elsewhere, use the simulator."
        );

    public static LinescanException NoHeaderChip(string label) =>
        new(
            $"None of /dev/gpiochip* is the header's, {label}: see what 'gpiodetect' lists, and in a container pass that device in."
        );

    public static LinescanException NoLibrary() =>
        new("The GPIOs need libgpiod, which is not installed: run 'sudo apt install gpiod'.");

    public static LinescanException CannotOpen(int pin, Exception failure) =>
        new(
            failure is UnauthorizedAccessException
                ? $"No permission to open GPIO {pin}: {JoinGroup}."
                : $"GPIO {pin} is busy or missing ({failure.Message}): stop whatever uses it, "
                    + "which 'gpioinfo' names, or wire the rig to another."
        );

    public static LinescanException CannotOpenAccessories(Exception failure) =>
        new(
            failure is UnauthorizedAccessException
                ? $"No permission to open the motor's and the lamp's GPIOs: {JoinGroup}."
                : $"A GPIO of the motor or the lamp is busy or missing ({failure.Message}): stop whatever uses it, which 'gpioinfo' names."
        );

    public static LinescanException Failed(Exception failure) =>
        new(
            $"The GPIOs stopped answering ({failure.Message}), so they may not be parked: switch the rig off, and see 'dmesg'."
        );
}
