using System.Runtime.InteropServices;
using Linescan.Programs;

namespace Linescan.RaspberryPi.Gpio;

/// <summary>A rig's GPIOs, opened at their idle levels.</summary>
internal interface IGpioPort : IDisposable
{
    /// <summary>
    /// Makes each step no earlier than it is due. What is read is ORed into <paramref name="samples"/>.
    /// </summary>
    /// <exception cref="IOException">The driver failed.</exception>
    void Play(ReadOnlySpan<PortStep> steps, int rounds, Span<byte> samples, ref PortState state);

    /// <summary>Sets every output at once, whatever it is thought to hold.</summary>
    void Force(uint levels);
}

/// <summary>Mirrors <c>bitbang_step</c> in native/bitbang.h.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct PortStep(long Nanoseconds, uint Levels, int Reads)
{
    public static PortStep From(GpioStep step) =>
        new(step.Nanoseconds, step.Levels, (step.Marks & GpioMarks.Read) != 0 ? 1 : 0);
}

/// <summary>Mirrors <c>bitbang_state</c> in native/bitbang.h.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct PortState
{
    /// <summary>The earliest time for the next step.</summary>
    public long Due;

    /// <summary>The sum of how late the steps have been.</summary>
    public long Late;

    /// <summary>The most that one round has added to <see cref="Late"/>.</summary>
    public long WorstRound;

    /// <summary>Where the next read goes among the samples' bits.</summary>
    public int Bit;

    public int FirstInput;

    public int BitsPerRead;
}
