using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Runtime.InteropServices;
using Linescan.RaspberryPi.Kernel;

namespace Linescan.RaspberryPi.Gpio;

/// <summary>
/// The real chips. Labels come straight from the kernel, since each version of libgpiod lists chips in its own way.
/// </summary>
internal sealed unsafe class LinuxGpioChips(IPioKernel kernel, string folder = "/dev") : IGpioChips
{
    private const string Prefix = "gpiochip";

    // GPIO_GET_CHIPINFO_IOCTL fills a struct gpiochip_info: a name, a label and a count of lines.
    private const uint InfoRequest = 0x8044_B401;
    private const int InfoBytes = 68,
        LabelOffset = 32;

    // Some systems keep a chip's former number as a link to it.
    public IEnumerable<int> Numbers =>
        new DirectoryInfo(folder)
            .EnumerateFiles(Prefix + "*")
            .Where(file => file.LinkTarget is null)
            .Select(file => int.TryParse(file.Name[Prefix.Length..], out int number) ? number : -1)
            .Where(number => number >= 0)
            .Order();

    public string? LabelOf(int number)
    {
        string path = Path.Join(folder, Prefix + number);
        int descriptor = kernel.Open(path);
        if (descriptor < 0)
        {
            return -descriptor is Errno.AccessDenied or Errno.NotPermitted
                ? throw new UnauthorizedAccessException(path)
                : null;
        }

        byte* info = stackalloc byte[InfoBytes];
        int result = kernel.Ioctl(descriptor, InfoRequest, info);
        kernel.Close(descriptor);
        return result < 0 ? null : Marshal.PtrToStringUTF8((nint)(info + LabelOffset));
    }

    public GpioDriver? TryOpenDriver(int number) =>
        GpioDriver.TryCreate<GpioDriver>(() => new LibGpiodDriver(number), out var driver)
        || GpioDriver.TryCreate<GpioDriver>(() => new LibGpiodV2Driver(number), out driver)
            ? driver
            : null;
}
