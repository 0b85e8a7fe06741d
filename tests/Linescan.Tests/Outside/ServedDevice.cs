using System.Runtime.InteropServices;
using Linescan.Simulation.Kernel;

namespace Linescan.Tests.Outside;

/// <summary>The calls of either emulated device. A failure is an errno negated.</summary>
internal sealed unsafe record ServedDevice(Func<string, int> Open, Func<int, uint, nint, int> Ioctl, Action<int> Close)
{
    public static ServedDevice Of(EmulatedPioDevice pio) =>
        new(pio.Open, (file, request, argument) => pio.Ioctl(file, request, (void*)argument) is >= 0 and var result ? result : -Marshal.GetLastSystemError(), pio.Close);

    public static ServedDevice Of(EmulatedSpiDevice spi) => new(spi.Open, (file, request, argument) => spi.Ioctl(file, request, (void*)argument), spi.Close);
}
