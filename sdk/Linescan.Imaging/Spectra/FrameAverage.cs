namespace Linescan.Imaging;

/// <summary>The mean of the sound frames of a set, as light above darkness.</summary>
/// <param name="Signal">Light is positive.</param>
/// <param name="Clipped">The pixels that were clipped in any frame used.</param>
/// <param name="Inverted">Whether the frames' values fell with light.</param>
/// <param name="DarkLevel">What was subtracted, on average, in the frames' own units.</param>
/// <param name="Used">The frames in the mean.</param>
/// <param name="LeftOut">The others.</param>
internal sealed record FrameAverage(
    double[] Signal,
    bool[] Clipped,
    bool Inverted,
    double DarkLevel,
    int[] Used,
    LeftOutFrame[] LeftOut
)
{
    /// <summary>Works up frames as a converter gave them.</summary>
    public static FrameAverage OfRaw(List<double[]> frames, List<double[]> darks, FrameMap map, bool? inverted)
    {
        double LevelOf(double[] frame) => map.HasShielded ? DarkLevels.OfShielded(frame[map.Shielded]) : 0;

        // The level drifts from frame to frame, so a dark frame gives only the pattern on top of it.
        var pattern = new double[frames[0].Length];
        if (darks.Count > 0)
        {
            var levelled = darks.ConvertAll(dark =>
                LevelOf(dark) is var level ? Array.ConvertAll(dark, value => value - level) : []
            );
            var stale = StaleFrames.Unlike(levelled).ToHashSet();
            pattern = Statistics.Mean([.. levelled.Where((_, i) => !stale.Contains(i))]);
        }

        var levels = frames.ConvertAll(LevelOf);
        var signals = frames
            .Select((frame, i) => frame.Select((value, pixel) => value - levels[i] - pattern[pixel]).ToArray())
            .ToList();
        bool knowsDark = map.HasShielded || darks.Count > 0;
        bool falls = inverted
            ?? DarkLevels.IsInverted(Statistics.Mean(signals)[knowsDark ? map.Active : ..], knowsDark ? 0 : null);
        var average = Of(
            falls ? signals.ConvertAll(signal => Array.ConvertAll(signal, value => 0 - value)) : signals,
            knowsDark,
            (i, clipped) => Clipping.MarkFullScale(frames[i], falls, clipped)
        );
        return average with
        {
            Inverted = falls,
            DarkLevel =
                (falls ? -average.DarkLevel : average.DarkLevel)
                + average.Used.Average(i => levels[i])
                + pattern.Average(),
        };
    }

    /// <summary>Averages frames in which light is already positive.</summary>
    public static FrameAverage Of(List<double[]> signals, bool darkIsZero, Action<int, bool[]> markFullScale)
    {
        var blank = StaleFrames.Blank(signals).ToHashSet();
        int[] lit = [.. Enumerable.Range(0, signals.Count).Where(i => !blank.Contains(i))];
        int[] stale = [.. StaleFrames.Unlike([.. lit.Select(i => signals[i])]).Select(i => lit[i])];
        int[] used = [.. lit.Except(stale)];
        var clipped = new bool[signals[0].Length];
        foreach (int i in used)
        {
            markFullScale(i, clipped);
            Clipping.MarkPlateaus(signals[i], clipped);
        }

        double[] mean = Statistics.Mean([.. used.Select(i => signals[i])]);
        double floor = darkIsZero ? 0 : DarkLevels.Floor(mean);
        LeftOutFrame[] leftOut =
        [
            .. blank
                .Select(i => new LeftOutFrame(i, FrameFault.Blank))
                .Concat(stale.Select(i => new LeftOutFrame(i, FrameFault.Stale)))
                .OrderBy(frame => frame.Index),
        ];
        return new FrameAverage(Array.ConvertAll(mean, value => value - floor), clipped, false, floor, used, leftOut);
    }
}
