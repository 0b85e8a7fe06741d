using System.Runtime.InteropServices;
using Linescan.Simulation.Kernel;

namespace Linescan.Tests.Outside;

/// <summary>The calls of either emulated device. A failure is an errno negated.</summary>
internal sealed unsafe record ServedDevice(Func<string, int> Open, Func<int, uint, nint, int> Ioctl, Action<int> Close)
{
    private const int EAGAIN = 11;

    /// <summary>The device's virtual time.</summary>
    public Func<long> Nanoseconds { get; init; } = () => 0;

    public static ServedDevice Of(EmulatedPioDevice pio) =>
        new(pio.Open, (file, request, argument) => Answer(pio, file, request, argument), pio.Close)
        {
            Nanoseconds = () => pio.Nanoseconds,
        };

    public static ServedDevice Of(EmulatedSpiDevice spi) =>
        new(spi.Open, (file, request, argument) => spi.Ioctl(file, request, (void*)argument), spi.Close);

    private static int Answer(EmulatedPioDevice pio, int file, uint request, nint argument)
    {
        int result = 0;
        void Call() =>
            result = pio.Ioctl(file, request, (void*)argument) is >= 0 and var done
                ? done
                : -Marshal.GetLastSystemError();

        // The thread that watches for stalls calls by the real clock.
        // On a Pi it holds nothing up, so here it takes no virtual time.
        if ((PioCall)(request & 0xFF) is PioCall.ReadHw or PioCall.WriteHw)
        {
            pio.Aside(Call);
        }
        else
        {
            Call();
        }

        return result == -LinuxError.ETIMEDOUT && !pio.IsRunning ? -EAGAIN : result;
    }
}
