namespace Linescan.Imaging;

/// <summary>
/// Each sample's mean over lines, without the readings that lie far from its median. Lines are judged in batches, which
/// bounds the memory.
/// </summary>
internal sealed class RobustMean(int samples)
{
    private const int Batch = 64,
        FewestToJudge = 5;

    // Six standard deviations, as a multiple of the median deviation, and no less than paper's own grain.
    private const double MostDeviations = 9,
        MostShare = 0.02;

    private readonly List<int[]> _lines = [];
    private readonly double[] _sums = new double[samples];
    private readonly int[] _counts = new int[samples];
    private int _filled;

    /// <summary>Gives the room for one more line.</summary>
    public Span<int> NextLine()
    {
        if (_filled == Batch)
        {
            AddBatch();
        }

        if (_filled == _lines.Count)
        {
            _lines.Add(new int[samples]);
        }

        return _lines[_filled++];
    }

    public float[] Finish()
    {
        AddBatch();
        return [.. _sums.Select((sum, i) => (float)(sum / _counts[i]))];
    }

    private void AddBatch()
    {
        var (medians, readings, deviations) = (new int[samples], new int[_filled], new double[samples]);
        for (int i = 0; i < samples; i++)
        {
            for (int line = 0; line < readings.Length; line++)
            {
                readings[line] = _lines[line][i];
            }

            Array.Sort(readings);
            (medians[i], deviations[i]) = (
                readings[_filled / 2],
                (readings[_filled * 3 / 4] - readings[_filled / 4]) / 2.0
            );
        }

        double noise = _filled < FewestToJudge ? double.PositiveInfinity : (MostDeviations * deviations.Median()) + 2;
        foreach (int[] line in _lines.Take(_filled))
        {
            for (int i = 0; i < samples; i++)
            {
                if (Math.Abs(line[i] - medians[i]) <= noise + (MostShare * Math.Abs(medians[i])))
                {
                    _sums[i] += line[i];
                    _counts[i]++;
                }
            }
        }

        _filled = 0;
    }
}
