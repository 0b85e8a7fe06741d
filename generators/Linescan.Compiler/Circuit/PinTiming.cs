using Linescan.Compiler.Definitions;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Circuit;

/// <summary>What a wire does to an edge, in picoseconds: how late its midpoint reaches the pin, and how long it takes from 10% to 90% at worst.</summary>
internal readonly record struct PinTiming(long Earliest, long Typical, long Latest, long Edge)
{
    private const double MidpointConstants = 0.7;
    private const double EdgeConstants = 2.2;

    public static PinTiming Of(Wire wire, Host host)
    {
        if (wire.Tied is not null)
        {
            return default;
        }

        var last = wire.Through.Count == 0 ? null : wire.Through[wire.Through.Count - 1];
        var load = wire.Pin.Capacitance;
        double Resistance(Func<Rating, double> corner) => last is null ? corner(host.OutputResistance) : corner(last.Buffer.Resistance) / last.Gates;

        // A buffer's stated delay already covers its rated load.
        long Delay(Func<Rating, double> corner) => Quantity.ToPicoseconds(
            wire.Through.Sum(stage => corner(stage.Buffer.Delay))
            + (MidpointConstants * ((Resistance(corner) * Math.Max(0, load - (last?.Buffer.RatedLoad ?? 0))) + (wire.SeriesResistance * load))));

        return new PinTiming(
            Delay(rating => rating.Least),
            Delay(rating => rating.Typical),
            Delay(rating => rating.Most),
            Quantity.ToPicoseconds(EdgeConstants * (Resistance(rating => rating.Most) + wire.SeriesResistance) * load));
    }
}
