namespace Linescan.Captures;

/// <summary>Works out how finely a capture resolves time.</summary>
internal sealed class SampleGrid
{
    // A few round times, or a grid too coarse to sample a sensor's clocks, tell of the signal and not of the analyser.
    private const int FewestGaps = 64;
    private const long CoarsestGrid = 250_000;

    // Usual sample rates whose periods are not whole nanoseconds: rounding hides them from a common divisor.
    private readonly List<double> _roundedPeriods = [1e6 / 6, 1e6 / 12, 1e6 / 16, 1e6 / 24, 1e6 / 48];
    private long _times;
    private long _last;
    private long _divisor;

    public void See(long time, long unit)
    {
        // The first time is the capture's start, which need not lie on the grid.
        long gap = time - _last;
        _last = time;
        if (gap == 0 && _times > 0 || ++_times <= 2)
        {
            return;
        }

        for (int i = _roundedPeriods.Count - 1; i >= 0; i--)
        {
            if (8 * unit > _roundedPeriods[i] || Math.Abs(Math.IEEERemainder(gap, _roundedPeriods[i])) > unit)
            {
                _roundedPeriods.RemoveAt(i);
            }
        }

        while (gap != 0)
        {
            (_divisor, gap) = (gap, _divisor % gap);
        }
    }

    public (long Picoseconds, string Source) Resolution(CaptureReader capture)
    {
        var ofTimes = ResolutionOfTimes(capture);
        return capture.RowSpacing is { } spacing && spacing > ofTimes.Picoseconds
            ? (spacing, "the spacing of the rows")
            : ofTimes;
    }

    private (long Picoseconds, string Source) ResolutionOfTimes(CaptureReader capture)
    {
        long unit = capture.TimeUnit;
        if (capture.SamplePeriod is { } period)
        {
            return ((long)Math.Ceiling(period) + (period % unit == 0 || unit == 1 ? 0 : unit), "the sample rate");
        }

        return _times - 2 < FewestGaps || _divisor > CoarsestGrid ? (unit, "the unit of the times")
            : _roundedPeriods is [var rounded, ..] && rounded > _divisor + unit ? ((long)Math.Ceiling(rounded) + unit, "the grid of the times")
            : (Math.Max(unit, _divisor), "the grid of the times");
    }
}
