using Linescan.Compiler.Definitions;

namespace Linescan.Simulation.Parts;

/// <summary>How the response of one channel differs from pixel to pixel.</summary>
internal sealed class Unevenness
{
    private readonly double _imbalance;
    private readonly double _grain;
    private readonly double _tilt;
    private readonly double _weakness;
    private readonly int _width;

    public Unevenness(SensorMode mode, Channel channel, bool detailed)
    {
        var figures = mode.Figures;
        (_imbalance, _grain, _width) = (figures["registerImbalance"].Typical, figures["prnu"].Typical, mode.Width);
        if (!detailed)
        {
            return;
        }

        // Grain alone would make neighbours differ far more than a datasheet allows. So most of PRNU is a tilt, and one
        // weak pixel makes the largest step.
        double room = Math.Max(0, _grain - (_imbalance / 2)),
            step = figures["neighbourStep"].Typical / figures.LevelOf("neighbourStep", channel);
        _grain = step > 0 ? Math.Min(room, (_imbalance > 0 ? _imbalance : step) / 4) : room;
        (_tilt, _weakness) = (room - _grain, Math.Clamp(step - _imbalance, 0, 1));
    }

    /// <summary>A pixel's sensitivity, given the channel's mean and a draw from 0 to 1.</summary>
    public double Response(double mean, int pixel, double draw)
    {
        int fromWeak = pixel - (_width / 4 * 2);
        double own =
            _weakness > 0 && Math.Abs(fromWeak) <= 1 ? (fromWeak == 0 ? -_weakness : 0) : _grain * ((2 * draw) - 1);
        return mean * (1 + own + (_tilt * ((2.0 * pixel / _width) - 1))) * (1 + (_imbalance * ((pixel % 2) - 0.5)));
    }
}
