using Linescan.Imaging;

namespace Linescan.Tests.Imaging;

internal sealed record ScriptedLine(ushort[] Samples, ushort[] Black, LineStatus Status = LineStatus.Good);

/// <summary>Plays its lines in a loop, reusing one line object as a driver does.</summary>
internal sealed class ScriptedSource(LineFormat format, params ScriptedLine[] lines) : ILineSource, IRawLine
{
    public LineFormat Format => format;

    public long Number { get; private set; }

    public LineStatus Status => Line.Status;

    public ReadOnlySpan<ushort> Codes => Line.Samples;

    public ReadOnlySpan<ushort> BlackLevels => Line.Black;

    private ScriptedLine Line => lines[Number % lines.Length];

    public IEnumerable<IRawLine> ReadRawLines(long count, CancellationToken cancellation = default)
    {
        for (Number = 0; Number < count; Number++)
        {
            yield return this;
        }
    }

    public Reference Average() => Reference.Measure(this, lines.Length);
}
