using System.Globalization;

namespace Linescan.RaspberryPi.Kernel;

/// <summary>Everything that the PIO host can say went wrong, each with its remedy.</summary>
internal static class PioErrors
{
    private const string FreeTheBlock =
        "stop the other program that uses PIO, or remove overlays such as pwm-pio from /boot/firmware/config.txt";
    private const string Update = "run 'sudo apt full-upgrade' and 'sudo rpi-eeprom-update -a', then reboot";

    public static LinescanException NotLinux() =>
        new("The PIO host needs Linux on a Raspberry Pi 5: on this computer, use the simulator.");

    public static LinescanException CannotOpen(string path, int errno) =>
        new(
            errno switch
            {
                Errno.NoSuchFile or Errno.NoSuchAddress or Errno.NoDevice =>
                    $"There is no {path}: it needs a Raspberry Pi 5 with a kernel and EEPROM from November 2024 "
                        + "or later, so update those, or use the simulator.",
                Errno.AccessDenied or Errno.NotPermitted =>
                    $"No permission to open {path}: run 'sudo usermod -aG gpio $USER' and log in again; "
                        + "if the device is not in group gpio, add a udev rule that puts it there.",
                Errno.Busy => $"{path} is busy: {FreeTheBlock}.",
                _ => $"Cannot open {path} (errno {errno}): check that it names the PIO device, usually /dev/pio0.",
            }
        );

    public static LinescanException MachinesBusy(string path, int needed, int free) =>
        new($"The rig needs {needed} of the state machines of {path}, but {free} are free: {FreeTheBlock}.");

    public static LinescanException FirstMachinesBusy(string path) =>
        new(
            $"The program uses relative IRQ flags, so it needs the first state machines of {path}, which are taken: {FreeTheBlock}."
        );

    public static LinescanException MemoryBusy(string path, int needed) =>
        new($"The instruction memory of {path} has no room for the rig's {needed} instructions: {FreeTheBlock}.");

    public static LinescanException TooSlowForOldDriver(string path, TimeSpan period) =>
        new(
            $"This kernel's driver for {path} waits 1 s at most, but a line takes {Seconds(period)}: shorten the exposure, or {Update}."
        );

    public static LinescanException NoTriggersOnOldDriver(string path) =>
        new($"This kernel's driver for {path} waits 1 s at most, so it cannot wait for a trigger: {Update}.");

    public static LinescanException Silent(string path, TimeSpan waited) =>
        new(
            $"{path} delivered nothing for {Seconds(waited)}, so the clocks were stopped: "
                + "check that no other program uses PIO, and see 'dmesg'."
        );

    public static string PausesHarm(TimeSpan pause) =>
        "This kernel has no cyclic DMA, and its pauses held lines up by as much as "
        + FormattableString.Invariant($"{pause.TotalMicroseconds:F0} µs: ")
        + $"lengthen the exposure until no line is late, or {Update}.";

    public static LinescanException Cancelled() =>
        new(
            "The clocks were stopped and the pins parked, because a read was cancelled: dispose this run and start another."
        );

    public static LinescanException ProcessEnding() =>
        new("The clocks were stopped and the pins parked, because the process was told to end.");

    public static LinescanException ReadFailed(string path, int errno) =>
        errno switch
        {
            Errno.Overflow => new(
                $"The kernel's buffer for {path} overflowed and samples were lost: lower the pixel rate, or the load on the Pi."
            ),
            Errno.TimedOut => new(
                $"Reading {path} timed out, because the program stalled or a line outlasted an old driver's 1 "
                    + $"s: shorten the exposure, or {Update}."
            ),
            _ => Refused(path, PioRequest.Transfer, errno),
        };

    public static LinescanException Refused(string path, PioRequest request, int errno) =>
        new(
            errno switch
            {
                Errno.WrongDevice => $"{path} is not a PIO device: name the Raspberry Pi 5's, usually /dev/pio0.",
                Errno.NotSupported => $"The driver or firmware of {path} lacks {request.Name}: {Update}.",
                Errno.NoMemory => $"The kernel has no memory left for the DMA buffers of {path}: "
                    + "close other programs that use DMA, or enlarge the CMA pool.",
                Errno.Busy => $"{path} is busy ({request.Name}): {FreeTheBlock}.",
                _ when MeansLinkIsDown(errno) =>
                    $"{path} stopped answering ({request.Name}, errno {errno}): see 'dmesg', and reboot the Pi if it stays so.",
                _ => $"{path} refused {request.Name} (errno {errno}): see 'dmesg', or {Update}.",
            }
        );

    /// <summary>Whether the firmware heard a request and said no. Its own error numbers are not documented.</summary>
    public static bool MeansFirmwareDeclined(int errno) =>
        !MeansLinkIsDown(errno) && errno is not (Errno.WrongDevice or Errno.NotSupported or Errno.InvalidArgument);

    private static bool MeansLinkIsDown(int errno) =>
        errno
            is Errno.NoDevice
                or Errno.NoSuchAddress
                or Errno.InputOutput
                or Errno.TimedOut
                or Errno.RemoteInputOutput;

    private static string Seconds(TimeSpan time) => time.TotalSeconds.ToString("0.0## s", CultureInfo.InvariantCulture);
}
