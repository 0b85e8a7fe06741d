using Linescan.Programs;

namespace Linescan.Hosting;

/// <summary>
/// A computer's pins and timing hardware, held for one rig. Disposing it parks the pins and lets the hardware go.
/// </summary>
public interface ILineHost : IDisposable
{
    /// <summary>Starts the clocks. One run goes at a time; the next may start once the last is disposed.</summary>
    /// <exception cref="LinescanException">The hardware is missing, busy or refuses the program.</exception>
    IHostRun Start(RunRequest request);
}

/// <summary>One uninterrupted run of the clocks.</summary>
/// <param name="Pio">The program to run.</param>
/// <param name="Pins">The GPIOs it uses. The idle levels may differ from run to run; the masks do not.</param>
/// <param name="Preamble">
/// Output levels to set one after another, at least a microsecond apart, before the clocks start from the last of them.
/// This writes a converter's registers.
/// </param>
/// <param name="FrameBytes">The bytes of one readout pass, a multiple of 32. Chunks hold whole frames.</param>
/// <param name="FramePeriod">The mean time from one frame to the next.</param>
/// <param name="FirstLine">
/// The number that the run's first line has in the scan. It is negative for a line that will be discarded.
/// </param>
public sealed record RunRequest(
    PioProgram Pio,
    GpioPlan Pins,
    IReadOnlyList<uint> Preamble,
    int FrameBytes,
    TimeSpan FramePeriod,
    long FirstLine
)
{
    /// <summary>
    /// What the program was compiled as. A simulator takes the sensor's mode from it; the hosts that play patterns take
    /// their program.
    /// </summary>
    public LineProgram? Program { get; init; }

    /// <summary>
    /// Whether lines wait for an outside trigger. Each frame must then be handed over by itself, and silence is no
    /// fault.
    /// </summary>
    public bool IsTriggered { get; init; }

    /// <summary>
    /// The <see cref="SampleChunk.PossibleDelay"/> above which a line is late; null if any will do.
    /// A host need not narrow a smaller one.
    /// </summary>
    public TimeSpan? ToleratedDelay { get; init; }
}
