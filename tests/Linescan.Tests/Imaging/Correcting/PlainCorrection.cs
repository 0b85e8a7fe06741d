namespace Linescan.Tests.Imaging.Correcting;

/// <summary>Correction as the manual states it: one small step after another, in doubles, with no rounding.</summary>
internal sealed class PlainCorrection(LineFormat format, ScriptedLine[]? darkLines, ScriptedLine[]? whiteLines)
{
    public static IEnumerable<(int Sample, int Segment)> Places(LineFormat format) =>
        format.Segments.SelectMany(
            (segment, index) =>
                Enumerable
                    .Range(0, segment.Count)
                    .Select(n =>
                        (((segment.First + (n * segment.Step)) * format.Channels.Count) + segment.ChannelIndex, index)
                    )
        );

    public double[][] Rows(ScriptedLine[] lines, int rows)
    {
        var dark = darkLines is null ? new double[lines[0].Samples.Length] : Mean(darkLines);
        var white = whiteLines is null ? null : Mean(whiteLines);
        var corrected = Array.ConvertAll(lines, line =>
            Scale(Subtract(Signal(line), dark), Subtract(white ?? FullScaleSignal(line), dark))
        );
        return [.. Enumerable.Range(0, rows).Select(row => Align(corrected, row))];
    }

    private static double[] Subtract(double[] a, double[] b) => [.. a.Zip(b, (x, y) => x - y)];

    private static double[] Scale(double[] signal, double[] white) =>
        [.. signal.Zip(white, (x, y) => 65535 * Math.Clamp(x / y, 0, 1))];

    private double[] Signal(ScriptedLine line) =>
        ForEachSample(
            (sample, segment) =>
                format.FallsWithLight
                    ? line.Black[segment] - line.Samples[sample]
                    : line.Samples[sample] - line.Black[segment]
        );

    private double[] FullScaleSignal(ScriptedLine line) =>
        ForEachSample(
            (_, segment) =>
                format.FallsWithLight ? line.Black[segment] : Math.Pow(2, format.Bits) - 1 - line.Black[segment]
        );

    private double[] Mean(ScriptedLine[] lines)
    {
        var signals = Array.ConvertAll(lines, Signal);
        return ForEachSample((sample, _) => signals.Average(signal => signal[sample]));
    }

    private double[] Align(double[][] lines, int row) =>
        ForEachSample(
            (sample, segment) =>
            {
                var line = row + format.Segments[segment].RowDelay;
                return double.Lerp(
                    lines[(int)Math.Floor(line)][sample],
                    lines[(int)Math.Ceiling(line)][sample],
                    line % 1
                );
            }
        );

    private double[] ForEachSample(Func<int, int, double> value)
    {
        var result = new double[format.Width * format.Channels.Count];
        foreach (var (sample, segment) in Places(format))
        {
            result[sample] = value(sample, segment);
        }

        return result;
    }
}
