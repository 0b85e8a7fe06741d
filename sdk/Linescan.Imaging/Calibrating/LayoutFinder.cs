using Linescan.Programs;

namespace Linescan.Imaging;

/// <summary>Finds which pixels answer to light, and which way, from whole readouts in the dark and on white.</summary>
internal static class LayoutFinder
{
    // Below what a lens leaves at the ends of the line.
    private const double LitShare = 0.1;

    // A gap this long ends the lit pixels; a shorter one is a bad pixel or dust.
    private const int LeastGap = 4;

    /// <summary>Null where the definition is right.</summary>
    /// <exception cref="LinescanException">
    /// The dummies answer to light too, or the lit pixels reach past those that are clocked out.
    /// </exception>
    public static MeasuredLayout? Find(LineProgram program, ReadoutProfile dark, ReadoutProfile white)
    {
        var (tap, count, defined) = (program.Frame.Taps[0], program.Format.Segments[0].Count, white.FirstEffective);

        // Summed over the outputs, so that one whose end lies outside the lens's circle does not decide.
        double[] response =
        [
            .. Enumerable
                .Range(0, white.Blocks[0].Length)
                .Select(i => white.Blocks.Zip(dark.Blocks, (lit, unlit) => lit[i] - unlit[i]).Sum()),
        ];
        double typical = response.Skip(defined).Take(count).Median();
        bool IsLit(int i) => response[i] / typical > LitShare;
        int LastLit(int step)
        {
            int last = defined + (count / 2);
            for (int i = last; i >= 0 && i < response.Length && Math.Abs(i - last) <= LeastGap; i += step)
            {
                last = IsLit(i) ? i : last;
            }

            return last;
        }

        // More pixels may be lit than are effective, or fewer. The definition stands wherever it is one of the places
        // that fit.
        var (firstLit, fromEnd) = (LastLit(-1), LastLit(1) + 1 - count);
        if (firstLit == 0 && defined > LeastGap && fromEnd + count == response.Length)
        {
            throw new LinescanException(Diagnosis.NotShifting.Message);
        }

        bool isCutOff = fromEnd + count == response.Length && fromEnd < firstLit;
        int start = isCutOff ? firstLit : Math.Clamp(defined, Math.Min(firstLit, fromEnd), Math.Max(firstLit, fromEnd));
        if (start + count > response.Length)
        {
            throw new LinescanException(
                $"The sensor's pixels start {start - defined} later than its definition says, "
                    + "so that the last are not clocked out. Extend the definition, "
                    + "and add that many to its layout.dummy."
            );
        }

        int lead = Math.Min(tap.BlackLead, start);
        var found = new MeasuredLayout(
            start - defined,
            lead,
            Math.Clamp(Math.Min(firstLit, start) - (start - lead), 0, Math.Min(tap.BlackCount, lead)),
            typical < 0
        );
        return found == new MeasuredLayout(0, tap.BlackLead, tap.BlackCount, program.Format.FallsWithLight)
            ? null
            : found;
    }
}
