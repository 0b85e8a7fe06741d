using Linescan.RaspberryPi.Kernel;

namespace Linescan.RaspberryPi.Spi;

/// <summary>Everything that the SPI host can say went wrong, each with its remedy.</summary>
internal static class SpiErrors
{
    public const int WouldBlock = 11;

    private const int MessageTooLong = 90;
    private const int ShutDown = 108;

    public static LinescanException NotLinux() =>
        new("The SPI host needs Linux on a Raspberry Pi 3 or 4: on this computer, use the simulator.");

    public static LinescanException CannotOpen(string path, int errno) =>
        new(
            errno switch
            {
                Errno.NoSuchFile or Errno.NoSuchAddress or Errno.NoDevice =>
                    $"There is no {path}: on a Raspberry Pi 3 or 4, "
                        + "add 'dtparam=spi=on' to /boot/firmware/config.txt and reboot; elsewhere, "
                        + "use the simulator.",
                Errno.AccessDenied or Errno.NotPermitted =>
                    $"No permission to open {path}: run 'sudo usermod -aG spi $USER' and log in again.",
                Errno.Busy or WouldBlock =>
                    $"{path} is busy: stop the other program that uses it, which 'fuser {path}' names.",
                _ => $"Cannot open {path} (errno {errno}): check that it names the SPI device, usually /dev/spidev0.0.",
            }
        );

    public static LinescanException BufferTooSmall(string path, int bytes) =>
        new(
            $"A line takes a transfer of {bytes} bytes, more than the buffer of {path} holds: "
                + "add 'spidev.bufsiz=65536' to the line in /boot/firmware/cmdline.txt and reboot."
        );

    /// <summary>Explains what an ioctl returned in place of the transfer's length.</summary>
    public static LinescanException Failed(string path, int result, int bytes) =>
        -result switch
        {
            <= 0 => new(
                $"{path} moved {result} of {bytes} bytes: see 'dmesg', and stop other programs that use SPI or DMA."
            ),
            MessageTooLong => BufferTooSmall(path, bytes),
            Errno.WrongDevice => new(
                $"{path} is not an SPI device: name the one that the rig is wired to, usually /dev/spidev0.0."
            ),
            ShutDown or Errno.NoDevice => new(
                $"{path} has gone away, so the outputs could not be parked: switch the rig off, and load the spidev driver again or reboot."
            ),
            Errno.TimedOut => new(
                $"Transfers on {path} time out: see 'dmesg', and fix the core clock with core_freq and "
                    + "core_freq_min in /boot/firmware/config.txt."
            ),
            var errno => new(
                $"{path} refused a request (errno {errno}): see 'dmesg', and check that it is SPI0 of a Raspberry Pi 3 or 4."
            ),
        };

    /// <summary>Whether the next transfer may well succeed.</summary>
    public static bool MayPass(int result) =>
        -result is <= 0 or Errno.TimedOut or Errno.InputOutput or Errno.NoMemory or Errno.Busy;
}
