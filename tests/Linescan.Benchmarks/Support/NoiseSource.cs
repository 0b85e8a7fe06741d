using Linescan.Imaging;

namespace Linescan.Benchmarks;

/// <summary>Colour lines of noise between two codes, as fast as they are asked for.</summary>
internal sealed class NoiseSource(int width, int least, int most) : ILineSource, IRawLine
{
    public const int RowSpacing = 4,
        Black = 500,
        Period = 7;

    private readonly ushort[][] _lines =
    [
        .. Enumerable
            .Range(0, Period)
            .Select(seed => new Random(least + seed))
            .Select(random => Enumerable.Range(0, 3 * width).Select(_ => (ushort)random.Next(least, most)).ToArray()),
    ];

    public LineFormat Format { get; } = FormatOf(width);

    public long Number { get; private set; }

    public LineStatus Status => LineStatus.Good;

    public ReadOnlySpan<ushort> Codes => _lines[Number % _lines.Length];

    public ReadOnlySpan<ushort> BlackLevels => [Black, Black, Black];

    public static LineFormat FormatOf(int width) =>
        new(
            width,
            [Channel.Red, Channel.Green, Channel.Blue],
            16,
            false,
            [.. Enumerable.Range(0, 3).Select(colour => new LineSegment(colour, 0, 1, width, RowSpacing * colour))],
            600
        );

    public static NoiseSource Dark(int width) => new(width, Black, Black + 400);

    public static NoiseSource White(int width) => new(width, 45_000, 55_000);

    public static Calibration Calibrate(int width) =>
        Calibration.From(Reference.Measure(Dark(width), 1), Reference.Measure(White(width), 1));

    public IEnumerable<IRawLine> ReadRawLines(long count, CancellationToken cancellation = default)
    {
        for (Number = 0; Number < count; Number++)
        {
            yield return this;
        }
    }
}
