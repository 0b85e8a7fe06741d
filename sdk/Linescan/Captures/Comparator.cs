using Linescan.Compiler;
using Linescan.Compiler.Units;

namespace Linescan.Captures;

/// <summary>Turns an oscilloscope's volts into levels, as a logic analyser's input would.</summary>
internal sealed class Comparator(string channel, double? statedThreshold, string thresholdOption)
{
    // Suits both 3.3 V and 5 V logic.
    private const double UsualThreshold = 1.65;

    // Noise on a slow edge must not make further edges.
    private const double HysteresisShare = 0.1,
        LeastHysteresis = 0.02;

    // A threshold belongs this far inside a signal's swing at least.
    private const double LeastShareOfSwing = 0.2;

    // A channel that moves by less is a steady level with noise.
    private const double LeastSwing = 1;

    private readonly double _threshold = statedThreshold ?? UsualThreshold;
    private double _lowest = double.PositiveInfinity,
        _highest = double.NegativeInfinity;
    private Logic _level;
    private bool _hasSwitched;

    /// <summary>Why the levels cannot be trusted; null if they can, or if the caller chose the threshold.</summary>
    public string? Objection
    {
        get
        {
            double swing = _highest - _lowest,
                share = (_threshold - _lowest) / swing;
            bool isSteady = !_hasSwitched && !(swing >= LeastSwing);
            return statedThreshold is not null || isSteady || share is >= LeastShareOfSwing and <= 1 - LeastShareOfSwing
                ? null
                : $"{Range}, which the usual threshold of {Quantity.Volts(_threshold)} does not suit. "
                    + $"Check the probe's factor, or give {thresholdOption} {Quantity.Volts((_lowest + _highest) / 2).Replace(" ", "")}.";
        }
    }

    public string Note =>
        _lowest > _highest
            ? $"Channel {Names.Quote(channel)} holds no voltage."
            : $"{Range}, and {(_hasSwitched ? "counts as high above" : "never crosses")} {Quantity.Volts(_threshold)}.";

    private string Range =>
        $"Channel {Names.Quote(channel)} runs from {Quantity.Volts(_lowest)} to {Quantity.Volts(_highest)}";

    /// <summary>An infinite voltage is one beyond the screen.</summary>
    public Logic Compare(double volts)
    {
        if (double.IsNaN(volts))
        {
            return _level = Logic.Unknown;
        }

        if (double.IsFinite(volts))
        {
            (_lowest, _highest) = (Math.Min(_lowest, volts), Math.Max(_highest, volts));
        }

        double hysteresis = Math.Max(LeastHysteresis, HysteresisShare * Math.Abs(_threshold));
        if (_level == Logic.Unknown || Math.Abs(volts - _threshold) > hysteresis)
        {
            var level = volts > _threshold ? Logic.High : Logic.Low;
            _hasSwitched |= _level != Logic.Unknown && level != _level;
            _level = level;
        }

        return _level;
    }
}
