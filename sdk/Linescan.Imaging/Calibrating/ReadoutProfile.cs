namespace Linescan.Imaging;

/// <summary>The mean code of every pixel that is clocked out, dummies too, for each segment.</summary>
internal sealed class ReadoutProfile
{
    private const int Lines = 4;

    private readonly LineFormat _format;

    private ReadoutProfile(LineFormat format, int firstEffective, double[][] blocks) =>
        (_format, FirstEffective, Blocks) = (format, firstEffective, blocks);

    public int FirstEffective { get; }

    public double[][] Blocks { get; }

    public static ReadoutProfile Measure(LineScanner scanner, CancellationToken cancellation)
    {
        var readout = new WholeReadout(scanner.Program);
        var (sums, good) = (new double[readout.Program.Format.Width], 0);
        foreach (
            var line in scanner
                .ReadWholeLines(readout, Lines, cancellation)
                .Where(line => line.Status == LineStatus.Good)
        )
        {
            good++;
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] += line.Codes[i];
            }
        }

        return good > 0
            ? new ReadoutProfile(
                scanner.Format,
                readout.FirstEffective,
                [.. sums.Select(sum => sum / good).Chunk(readout.Length)]
            )
            : throw new LinescanException($"All {Lines} lines were lost or late. Try a lower pixel rate.");
    }

    /// <summary>The codes of a channel's effective pixels.</summary>
    public IEnumerable<double> Effective(int channel) =>
        OfChannel(channel).SelectMany(block => block.Skip(FirstEffective).Take(_format.Segments[0].Count));

    /// <summary>
    /// A channel's code without light, from the pixels before the effective ones; null where there are none.
    /// </summary>
    public double? Unlit(int channel) =>
        FirstEffective < 4 ? null : OfChannel(channel).SelectMany(block => block.Take(FirstEffective)).Median();

    private IEnumerable<double[]> OfChannel(int channel) =>
        Blocks.Where((_, segment) => _format.Segments[segment].ChannelIndex == channel);
}
