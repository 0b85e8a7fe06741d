namespace Linescan.Imaging;

/// <summary>Makes a spectrum of a source's lines.</summary>
internal static class SpectrumMeter
{
    public static Spectrum Measure(ILineSource source, int lines, CancellationToken cancellation)
    {
        var format = source.Format;
        if (format.Width < Spectrum.LeastPixels || (long)lines * format.Width > Spectrum.MostValues)
        {
            throw new LinescanException($"A spectrum needs {Spectrum.LeastPixels} pixels or more, and at a width of {format.Width} it can average {Spectrum.MostValues / Math.Max(1, format.Width)} lines at most.");
        }

        var (segments, channels, brightest, polarity) = (format.SegmentOfEachSample(), format.Channels.Count, format.BrightestCode(), format.Polarity());
        List<(int Index, double[] Signal, List<int> Clipped, double Black)> good = [];
        List<LeftOutFrame> lost = [];
        foreach (var line in source.ReadRawLines(lines, cancellation))
        {
            cancellation.ThrowIfCancellationRequested();
            int index = good.Count + lost.Count;
            if (line.Status != LineStatus.Good)
            {
                lost.Add(new LeftOutFrame(index, FrameFault.LostOrLate));
                continue;
            }

            var (signal, clipped, black) = (new double[format.Width], new List<int>(), 0.0);
            var codes = line.Codes;
            var blackLevels = line.BlackLevels;
            for (int i = 0; i < segments.Length; i++)
            {
                signal[i / channels] += (double)polarity * (codes[i] - blackLevels[segments[i]]) / channels;
                black += blackLevels[segments[i]];
                if (codes[i] == brightest)
                {
                    clipped.Add(i / channels);
                }
            }

            good.Add((index, signal, clipped, black / segments.Length));
        }

        if (good.Count == 0)
        {
            throw new LinescanException($"All {lines} lines of the spectrum were lost or late. Try a lower pixel rate.");
        }

        // A sensor without shielded pixels reports the end of the range as its black level.
        bool knowsDark = good.Exists(line => line.Black != format.FullScale() - brightest);
        var average = FrameAverage.Of(good.ConvertAll(line => line.Signal), knowsDark, (i, flags) => good[i].Clipped.ForEach(pixel => flags[pixel] = true));
        return new Spectrum(
            average with
            {
                Inverted = format.FallsWithLight,
                DarkLevel = average.Used.Average(i => good[i].Black) + (polarity * average.DarkLevel),
                LeftOut = [.. average.LeftOut.Select(frame => frame with { Index = good[frame.Index].Index }).Concat(lost).OrderBy(frame => frame.Index)],
            },
            .., null, [], null);
    }
}
