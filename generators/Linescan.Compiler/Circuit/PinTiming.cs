using Linescan.Compiler.Definitions;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Circuit;

/// <summary>
/// What a wire does to an edge, in picoseconds: how late its midpoint reaches the pin, and how long it takes from 10%
/// to 90% at worst.
/// </summary>
internal readonly record struct PinTiming(long Earliest, long Typical, long Latest, long Edge)
{
    private const double MidpointConstants = 0.7;
    private const double EdgeConstants = 2.2;

    /// <summary>The wire's edge time into any load, with its driver at one end of its range.</summary>
    public static long EdgeInto(double farads, Wire wire, Host host, Func<Rating, double> corner)
    {
        var last = wire.Through.LastOrDefault();
        var driver = last is null ? corner(host.OutputResistance) : corner(last.Buffer.Resistance) / last.Gates;
        return Quantity.ToPicoseconds(EdgeConstants * (driver + wire.SeriesResistance) * farads);
    }

    public static PinTiming Of(Wire wire, Host host)
    {
        if (wire.Tied is not null)
        {
            return default;
        }

        var last = wire.Through.Count == 0 ? null : wire.Through[wire.Through.Count - 1];
        var load = wire.Pin.Capacitance;
        double Resistance(Func<Rating, double> corner) =>
            last is null ? corner(host.OutputResistance) : corner(last.Buffer.Resistance) / last.Gates;

        // A buffer's stated delay already covers its rated load.
        long Delay(Func<Rating, double> corner) =>
            Quantity.ToPicoseconds(
                wire.Through.Sum(stage => corner(stage.Buffer.Delay))
                    + (
                        MidpointConstants
                        * (
                            (Resistance(corner) * Math.Max(0, load - (last?.Buffer.RatedLoad ?? 0)))
                            + (wire.SeriesResistance * load)
                        )
                    )
            );

        return new PinTiming(
            Delay(rating => rating.Least),
            Delay(rating => rating.TypicalWithinRange),
            Delay(rating => rating.Most),
            EdgeInto(load, wire, host, rating => rating.Most)
        );
    }
}
