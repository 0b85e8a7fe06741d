using System.Device.Gpio;
using Linescan.Programs;
using Linescan.RaspberryPi.Kernel;

namespace Linescan.RaspberryPi.Gpio;

/// <summary>Finds the way to this computer's GPIOs.</summary>
internal static unsafe class Board
{
    private const string Compatible = "/proc/device-tree/compatible";
    private const int ReadWrite = 3;
    private const int Shared = 1;

    private static GpioChip? Chip => File.Exists(Compatible) ? ChipOf(File.ReadAllText(Compatible)) : null;

    /// <summary>Tells the chip from the names in a device tree's <c>compatible</c>.</summary>
    public static GpioChip? ChipOf(string compatible) =>
        compatible.Contains("brcm,bcm2712", StringComparison.Ordinal) ? GpioChip.Rp1
        : compatible.Contains("brcm,bcm2711", StringComparison.Ordinal)
        || compatible.Contains("brcm,bcm283", StringComparison.Ordinal)
            ? GpioChip.Broadcom
        : null;

    /// <summary>Returns null unless this is a Raspberry Pi whose registers the helper can reach.</summary>
    public static RegisterPort? TryMapRegisters(GpioPlan pins) =>
        RegisterPort.IsAvailable && Chip is { } chip
            ? TryMap(chip, chip == GpioChip.Rp1 ? "/dev/gpiomem0" : "/dev/gpiomem", pins)
            : null;

    public static RegisterPort? TryMap(GpioChip chip, string path, GpioPlan pins)
    {
        var (linux, bytes) = (new LinuxKernel(), chip == GpioChip.Rp1 ? 0x30000u : 0x1000u);
        int descriptor = linux.Open(path);
        if (descriptor < 0)
        {
            return null;
        }

        nint block = ((delegate* unmanaged<nint, nuint, int, int, int, nint, nint>)Libc.Find("mmap"))(
            0,
            bytes,
            ReadWrite,
            Shared,
            descriptor,
            0
        );
        linux.Close(descriptor);
        return block == -1
            ? null
            : new RegisterPort(chip, (byte*)block, pins, () =>
                ((delegate* unmanaged<nint, nuint, int>)Libc.Find("munmap"))(block, bytes)
            );
    }

    public static GpioController OpenController() =>
        OpenController(Chip == GpioChip.Rp1 ? new LinuxGpioChips(new LinuxKernel()) : null);

    /// <param name="chipsOfPi5">Null on any other board.</param>
    public static GpioController OpenController(IGpioChips? chipsOfPi5)
    {
        try
        {
            // On a Pi 5 the default constructor either insists on a libgpiod that current systems lack, or takes chip
            // 0.
            return chipsOfPi5 is null ? new GpioController() : new GpioController(HeaderChip.OpenDriver(chipsOfPi5));
        }
        catch (Exception failure) when (GpioErrors.IsFromDriver(failure))
        {
            throw GpioErrors.NoController(failure);
        }
    }
}
