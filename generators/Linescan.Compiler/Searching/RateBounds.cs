using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Searching;

/// <summary>A pixel rate that one fact forbids to pass.</summary>
/// <param name="Hertz">The rate.</param>
/// <param name="Name">The fact in a few words.</param>
/// <param name="Words">The fact as a clause.</param>
internal sealed record RateBound(double Hertz, string Name, string Words);

/// <summary>The pixel rates that clock frequencies and the host's link allow, whatever the schedule.</summary>
internal sealed record RateBounds(RateBound Fastest, RateBound Slowest)
{
    private const double SlowestOffered = 1000;

    public static RateBounds Of(Setup setup)
    {
        var host = setup.Rig.Host;
        var link = new RateBound(
            host.LinkRate / setup.BytesPerPixel,
            $"{host.Info.Name} link rate",
            $"each pixel takes {setup.BytesPerPixel} bytes, and the host's link carries {Quantity.Show(host.LinkRate, Dimension.DataRate)} at most");
        var floor = new RateBound(SlowestOffered, "the slowest rate offered", $"no rate below {Quantity.Hertz(SlowestOffered)} is offered");
        var clocks = Clocks(setup.Sensor, setup.Sensor.Pixel).Concat(setup.Converter.Cycles.SelectMany(steps => Clocks(setup.Converter, steps))).ToList();
        return new RateBounds(
            clocks.Where(clock => clock.IsFastest).Select(clock => clock.Bound).Append(link).OrderBy(bound => bound.Hertz).First(),
            clocks.Where(clock => !clock.IsFastest).Select(clock => clock.Bound).Append(floor).OrderByDescending(bound => bound.Hertz).First());
    }

    private static IEnumerable<(bool IsFastest, RateBound Bound)> Clocks(PartMode part, IReadOnlyList<Step> steps) =>
        from limit in part.Limits.OfType<PeriodLimit>()
        from pin in limit.Pins
        let cycles = steps.CyclesOf(pin)
        where cycles > 0
        from side in new[] { (IsFastest: true, Period: limit.Rating.Min), (IsFastest: false, Period: limit.Rating.Max) }
        let isFastest = side.IsFastest
        let period = side.Period
        where period is { Soft: false, Value: > 0 }
        let name = $"{part.PartName} {limit.Symbol}"
        let each = cycles == 1 ? "" : $", and {pin} runs {Quantity.Number(cycles)} periods a pixel"
        let words = $"{name}{(limit.Description.Length == 0 ? "" : $" ({limit.Description})")} allows {Quantity.Hertz(1 / period.Value)} at {(isFastest ? "most" : "least")}{each}"
        select (isFastest, new RateBound(1 / (period.Value * cycles), name, words));
}
