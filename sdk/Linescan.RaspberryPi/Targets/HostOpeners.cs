using Linescan.Hosting;
using Linescan.Programs;

namespace Linescan.RaspberryPi.Targets;

/// <summary>Finds the host for each kind of program.</summary>
internal static class HostOpeners
{
    public static ILineHost Open(LineProgram program) =>
        program.HostProgram switch
        {
            PioProgram => PioHost.Open(program.Pins),
            SpiProgram => SpiHost.Open(program),
            GpioProgram => GpioHost.Open(program.Pins),
            _ => throw new LinescanException("The program was compiled for a host that a Raspberry Pi does not have."),
        };

    /// <summary>Only the PIO host asks the system for more than it needs.</summary>
    public static IReadOnlyList<string> NoticesOf(ILineHost host) => host is PioHost pio ? pio.Notices : [];
}
