using Linescan.Hosting;
using Linescan.Programs;

namespace Linescan.RaspberryPi;

/// <summary>Opens whichever host a program was compiled for.</summary>
public static class PiHost
{
    /// <summary>Takes the program's pins on this computer, and puts them at their idle levels.</summary>
    /// <exception cref="LinescanException">The device is missing, forbidden or busy.</exception>
    public static ILineHost Open(LineProgram program)
    {
        ArgumentNullException.ThrowIfNull(program);
        return program.Spi is not null ? SpiHost.Open(program) : program.Gpio is not null ? GpioHost.Open(program.Pins) : PioHost.Open(program.Pins);
    }
}
