namespace Linescan.Imaging;

/// <summary>The mean of some lines of one even scene: darkness for a dark reference, a white strip for a white one.</summary>
public sealed class Reference
{
    private readonly float[] _signal;
    private readonly long[] _clippedReadings;

    private Reference(LineFormat format, float[] signal, long[] clippedReadings, int lines)
    {
        Format = format;
        Lines = lines;
        _signal = signal;
        _clippedReadings = clippedReadings;
    }

    /// <summary>The shape of the lines that were averaged.</summary>
    public LineFormat Format { get; }

    /// <summary>How many good lines went into the mean.</summary>
    public int Lines { get; }

    /// <summary>For each interleaved sample, the mean distance in codes from the black level towards light. It may be negative.</summary>
    public ReadOnlySpan<float> Signal => _signal;

    /// <summary>Reads lines and averages the good ones, each measured from its own black levels.</summary>
    /// <exception cref="LinescanException">Every line was lost or late.</exception>
    public static Reference Measure(ILineSource source, int lines = 32, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(lines);
        var format = source.Format;
        var segments = format.SegmentOfEachSample();
        var brightest = format.BrightestCode();
        var sums = new long[segments.Length];
        var clipped = new long[format.Segments.Count];
        var good = 0;
        foreach (var line in source.ReadRawLines(lines, cancellation))
        {
            cancellation.ThrowIfCancellationRequested();
            if (line.Status != LineStatus.Good)
            {
                continue;
            }

            good++;
            var codes = line.Codes;
            var blackLevels = line.BlackLevels;
            for (var i = 0; i < sums.Length; i++)
            {
                sums[i] += codes[i] - blackLevels[segments[i]];
                if (codes[i] == brightest)
                {
                    clipped[segments[i]]++;
                }
            }
        }

        if (good == 0)
        {
            throw new LinescanException($"All {lines} lines of the reference were lost or late. Try a lower pixel rate.");
        }

        var signal = Array.ConvertAll(sums, sum => (float)((double)sum * format.Polarity() / good));
        return new Reference(format, signal, clipped, good);
    }

    /// <summary>How many of a segment's pixels stood at the converter's limit in an average line.</summary>
    internal double ClippedPixels(int segment) => (double)_clippedReadings[segment] / Lines;
}
