namespace Linescan.Captures;

/// <summary>Works out how finely a capture resolves time.</summary>
internal sealed class SampleGrid
{
    // A few round times, or a grid too coarse to sample a sensor's clocks, tell of the signal and not of the analyser.
    private const int FewestGaps = 64;
    private const long CoarsestGrid = 250_000;

    // Rounding to a unit that is not much finer than a period would make any gap seem to fit it.
    private const int FewestUnitsInPeriod = 8;

    // The first time is the capture's start, which need not lie on the grid, so the first gap ends at the third.
    private const int TimesBeforeFirstGap = 2;

    // Usual sample rates whose periods are not whole nanoseconds: rounding hides them from a common divisor.
    private readonly List<double> _roundedPeriods = [1e6 / 6, 1e6 / 12, 1e6 / 16, 1e6 / 24, 1e6 / 48];
    private long _times;
    private long _last;
    private long _divisor;

    public void See(long time, long unit)
    {
        long gap = time - _last;
        _last = time;
        bool isRepeat = gap == 0 && _times > 0;
        if (isRepeat || ++_times <= TimesBeforeFirstGap)
        {
            return;
        }

        for (int i = _roundedPeriods.Count - 1; i >= 0; i--)
        {
            if (
                FewestUnitsInPeriod * unit > _roundedPeriods[i]
                || Math.Abs(Math.IEEERemainder(gap, _roundedPeriods[i])) > unit
            )
            {
                _roundedPeriods.RemoveAt(i);
            }
        }

        // Euclid's algorithm keeps the greatest common divisor of all gaps.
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
            bool timesAreExact = period % unit == 0 || unit == 1;
            return ((long)Math.Ceiling(period) + (timesAreExact ? 0 : unit), "the sample rate");
        }

        if (_times - TimesBeforeFirstGap < FewestGaps || _divisor > CoarsestGrid)
        {
            return (unit, "the unit of the times");
        }

        long grid =
            _roundedPeriods is [var rounded, ..] && rounded > _divisor + unit
                ? (long)Math.Ceiling(rounded) + unit
                : Math.Max(unit, _divisor);
        return (grid, "the grid of the times");
    }
}
