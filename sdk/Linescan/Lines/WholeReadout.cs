using Linescan.Programs;

namespace Linescan;

/// <summary>
/// A program's lines with every pixel that is clocked out, dummies too. Each segment is one block of a gray line, in
/// the order of the clock.
/// </summary>
internal sealed class WholeReadout
{
    public WholeReadout(LineProgram program)
    {
        var (frame, format) = (program.Frame, program.Format);
        int start = 4 * frame.HeaderWords,
            end = frame.Bytes - (4 * frame.TrailerWords);
        FirstEffective = frame.Taps.Min(tap => (Math.Min(tap.HighByte, tap.LowByte) - start) / tap.Stride);
        Length =
            FirstEffective + frame.Taps.Min(tap => ((end - 1 - Math.Max(tap.HighByte, tap.LowByte)) / tap.Stride) + 1);
        Program = program with
        {
            Format = format with
            {
                Width = Length * frame.Taps.Count,
                Channels = [Channel.Gray],
                Segments = [.. frame.Taps.Select((_, i) => new LineSegment(0, i * Length, 1, Length, 0))],
            },
            Frame = frame with
            {
                Taps =
                [
                    .. frame.Taps.Select(tap =>
                        MeasuredLayout.Moved(tap, -FirstEffective) with
                        {
                            Backwards = false,
                            BlackLead = 0,
                            BlackCount = 0,
                        }
                    ),
                ],
            },
        };
    }

    public LineProgram Program { get; }

    /// <summary>The pixels in a block. The first few may be left over in the converter from the line before.</summary>
    public int Length { get; }

    /// <summary>Where in each block the program takes the effective pixels to start.</summary>
    public int FirstEffective { get; }
}
