namespace Linescan.Imaging;

/// <summary>The mean of some lines, as each sample's distance in codes from its black level towards light.</summary>
/// <param name="Values">One for each interleaved sample.</param>
/// <param name="AtConverterLimit">The samples that stood at the converter's limit in any of the lines.</param>
internal sealed record LineSignal(double[] Values, bool[] AtConverterLimit)
{
    public static LineSignal Of(IReadOnlyList<CopiedLine> lines, LineFormat format)
    {
        var (segments, polarity, brightest) = (format.SegmentOfEachSample(), format.Polarity(), format.BrightestCode());
        var signal = new LineSignal(new double[segments.Length], new bool[segments.Length]);
        foreach (var line in lines)
        {
            for (int i = 0; i < segments.Length; i++)
            {
                signal.Values[i] += (double)polarity * (line.Codes[i] - line.BlackLevels[segments[i]]) / lines.Count;
                signal.AtConverterLimit[i] |= line.Codes[i] == brightest;
            }
        }

        return signal;
    }
}
