namespace Linescan.Captures;

/// <summary>
/// Tells a table of samples from a table of changes. Between two samples an edge may lie anywhere, whatever rate
/// the instrument claims: a scope often saves only what its screen shows.
/// </summary>
internal sealed class RowGaps
{
    // A short table may have been typed, with exact times.
    private const int FewestRows = 64;

    // A table of changes has next to no row that repeats the one before.
    private const double LeastRepeatedShare = 0.25;

    private long _rows,
        _repeats,
        _lastTime,
        _longest,
        _shortest = long.MaxValue;
    private int _lastSignals;

    public void See(long time, int signalsHash)
    {
        if (_rows++ > 0)
        {
            (_shortest, _longest) = (Math.Min(_shortest, time - _lastTime), Math.Max(_longest, time - _lastTime));
            _repeats += signalsHash == _lastSignals ? 1 : 0;
        }

        (_lastTime, _lastSignals) = (time, signalsHash);
    }

    /// <summary>
    /// The longest gap, and the rounding of the times if that shows. Null unless the rows are samples.
    /// </summary>
    public long? Spacing(long rounding, bool isAnalog)
    {
        bool areSamples = isAnalog ? _rows > 1 : _rows >= FewestRows && _repeats >= LeastRepeatedShare * _rows;
        return areSamples ? _longest + (_longest - _shortest > 1 ? rounding : 0) : null;
    }
}
