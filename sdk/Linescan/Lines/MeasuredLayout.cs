using Linescan.Programs;

namespace Linescan;

/// <summary>
/// Where a sensor's pixels really lie in each output's readout, where that may differ from its definition.
/// </summary>
/// <param name="Shift">How many pixels later than defined the effective ones start.</param>
/// <param name="BlackLead">How many pixels before the first effective one the shielded ones start.</param>
/// <param name="BlackCount">The number of shielded pixels.</param>
/// <param name="FallsWithLight">Whether more light gives a lower code.</param>
public sealed record MeasuredLayout(int Shift, int BlackLead, int BlackCount, bool FallsWithLight)
{
    internal static SampleTap Moved(SampleTap tap, int pixels) =>
        tap with
        {
            HighByte = tap.HighByte + (pixels * tap.Stride),
            LowByte = tap.LowByte + (pixels * tap.Stride),
        };

    /// <exception cref="ArgumentOutOfRangeException">The program does not clock out those pixels.</exception>
    internal LineProgram ApplyTo(LineProgram program)
    {
        var whole = new WholeReadout(program);
        long first = (long)whole.FirstEffective + Shift;
        if (
            BlackCount < 0
            || BlackLead < BlackCount
            || first < BlackLead
            || first + program.Format.Segments[0].Count > whole.Length
        )
        {
            throw new ArgumentOutOfRangeException(
                paramName: null,
                $"A shift of {Shift} with {BlackCount} shielded pixels from {BlackLead} ahead lies outside the "
                    + $"{whole.Length} pixels that are read in mode {program.Mode}."
            );
        }

        return program with
        {
            Format = program.Format with { FallsWithLight = FallsWithLight },
            Frame = program.Frame with
            {
                Taps =
                [
                    .. program.Frame.Taps.Select(tap =>
                        Moved(tap, Shift) with
                        {
                            BlackLead = BlackLead,
                            BlackCount = BlackCount,
                        }
                    ),
                ],
            },
        };
    }
}
