using System.Globalization;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Reading;
using Linescan.Compiler.Waveforms;

namespace Linescan.Tests.Compiler.Waveforms;

/// <summary>
/// Waveforms written by hand: the pins that start high, then "time:PIN+" for a rise and "time:PIN-" for a fall, in
/// nanoseconds.
/// </summary>
public class WaveformCheckerTests
{
    [Theory]
    [InlineData("ILX724KA", "", "100:RS+ 145:RS-", "t8", 45, "Met")]
    [InlineData("ILX724KA", "", "100:RS+ 160:RS- 300:RS+ 344:RS-", "t8", 44, "Broken")]
    [InlineData("ILX724KA", "", "100:RS+ 160:RS- 299:RS+", "fRS", 199, "Broken")]
    [InlineData("ILX724KA", "LH", "100:RS+ 160:RS- 210:LH-", "t9", 50, "Met")]
    [InlineData("ILX724KA", "LH", "100:RS+ 150:LH- 160:RS- 250:LH+ 350:LH-", "t9", -10, "Broken")]
    [InlineData("UPD3734A", "RB", "100:TG+ 2200:TG-", "t16", 2100, "Warned")]
    [InlineData("UPD3734A", "RB", "100:TG+ 2200:TG- 5000:TG+ 5640:TG-", "t16", 640, "Broken")]
    [InlineData("UPD3734A", "RB", "100:TG+ 200:RB- 230:RB+ 900:TG-", "reset", -30, "Broken")]
    [InlineData("TCD1304", "ICG PHIM", "100:ICG- 1101:SH+", "t2", 1001, "Broken")]
    [InlineData("TCD1304", "PHIM", "125:ICG+ 250:PHIM-", "t4", 125, "Met")]
    [InlineData("TCD1304", "PHIM", "250:PHIM- 375:ICG+ 500:PHIM+ 750:PHIM-", "t4", -125, "Broken")]
    [InlineData("TCD2723BFG", "", "100:RS+ 100:CP+", "t21", 0, "Met")]
    [InlineData("TCD2723BFG", "", "1000:SCG+ 1500:SW+ 4500:SCG-", "t11", 500, "Met")]
    [InlineData("TCD2723BFG", "", "1000:SCG+ 4450:SW+ 4500:SCG-", "t11", 3450, "Broken")]
    [InlineData("TCD2723BFG", "", "1000:SCG+ 4500:SCG- 9000:SW+", "t11", 8000, "Broken")]
    [InlineData("TCD2723BFG", "", "1000:SCG+ 4500:SCG-", "t11", 0, "NotSeen")]
    [InlineData("TCD2723BFG", "SH PHI1A", "100:SH- 1200:RS+ 1220:RS- 6201:RS+", "fRS", 5001, "Broken")]
    [InlineData("TCD2723BFG", "", "1200:RS+ 1220:RS- 6201:RS+", "fRS", 5001, "Met")]
    [InlineData("ILX511", "CLK", "10:ROG+ 2000:CLK- 2500:CLK+ 3110:CLK- 3500:CLK+", "duty", 610, "Broken")]
    [InlineData(
        "ILX724KA",
        "ROG_R SHUT_R SHUT_G SHUT_B",
        "10:ROG_R- 500:SHUT_G- 700:SHUT_G+",
        "shutter",
        -200,
        "Broken"
    )]
    public void A_limit_is_measured_as_the_datasheet_means_it(
        string sensor,
        string high,
        string edges,
        string symbol,
        long nanoseconds,
        string verdict
    )
    {
        var finding = Check(sensor, high, edges).Single(candidate => candidate.Symbol == symbol);
        Assert.Equal((verdict, nanoseconds * 1000), (finding.Judge(resolution: 0).ToString(), finding.Actual));
    }

    [Theory]
    [InlineData(30, "Broken")]
    [InlineData(40, "TooClose")]
    [InlineData(50, "TooClose")]
    [InlineData(60, "Met")]
    public void A_capture_is_given_the_benefit_of_its_resolution(int width, string verdict) =>
        Assert.Equal(
            verdict,
            Check("ILX724KA", "", $"100:RS+ {100 + width}:RS-")
                .Single(finding => finding.Symbol == "t8")
                .Judge(resolution: 10_000)
                .ToString()
        );

    [Theory]
    [InlineData("0:PHI1+ 0:PHI2- 500:PHI1- 500:PHI2+", null)]
    [InlineData("0:PHI1+ 500:PHI1-", "PHI2 edges")]
    [InlineData("0:PHI2- 0:PHI1+ 200:PHI1- 500:PHI2+", "phases")]
    public void A_stuck_phase_and_a_gap_between_phases_are_refused(string pixel, string? symbol)
    {
        string Shifted(string edge, int by) =>
            $"{int.Parse(edge.Split(':')[0], CultureInfo.InvariantCulture) + by}:{edge.Split(':')[1]}";
        var edges = Enumerable
            .Range(1, 20)
            .SelectMany(n =>
                $"{pixel} 0:LH+ 100:RS+ 150:RS- 500:LH-".Split(' ').Select(edge => Shifted(edge, 2000 + (1000 * n)))
            );
        var broken = Check("ILX724KA", "PHI1 LH ROG_R SHUT_R SHUT_G SHUT_B", "100:ROG_R- " + string.Join(' ', edges))
            .Where(finding => finding.Judge(0) == Verdict.Broken)
            .Select(finding => finding.Symbol);
        Assert.True(symbol is null ? !broken.Any() : broken.Contains(symbol), string.Join(", ", broken));
    }

    private static IReadOnlyList<Finding> Check(string sensorName, string high, string edges)
    {
        var sensor = BuiltIn.Sensors.Single(candidate => candidate.Info.Name == sensorName);
        var pins = new ClockPins(sensor.Pins, []);
        var checker = new WaveformChecker(
            pins,
            sensor.Modes[0],
            null,
            high.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Aggregate(0UL, (levels, pin) => levels | pins.Bit(Role.Sensor, pin))
        );
        foreach (
            var (time, edge) in edges
                .Split(' ')
                .Select(text => text.Split(':'))
                .Select(parts => (long.Parse(parts[0], CultureInfo.InvariantCulture), parts[1]))
                .OrderBy(entry => entry.Item1)
        )
        {
            checker.See(time * 1000, pins.Index(Role.Sensor, edge[..^1]), edge[^1] == '+');
        }

        return checker.Finish();
    }
}
