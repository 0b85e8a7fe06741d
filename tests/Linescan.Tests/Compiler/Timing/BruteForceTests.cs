using Linescan.Compiler;
using Linescan.Compiler.Circuit;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Reading;
using Linescan.Compiler.Searching;
using Linescan.Compiler.Timing;

namespace Linescan.Tests.Compiler.Timing;

/// <summary>On small cases, trying every schedule gives the same answer as the solver.</summary>
public class BruteForceTests
{
    private const int Tick = 5;

    // The pixel's four edges in their order, and the pairs of them that a limit may bind.
    private static readonly string[] Edges = ["A rise", "B rise", "B fall", "A fall"];
    private static readonly (int From, int To)[] Pairs = [(0, 1), (1, 2), (2, 3), (0, 3), (3, 0), (2, 1), (3, 1)];

    [Fact]
    public void The_solver_finds_a_pixel_period_exactly_when_one_exists()
    {
        var random = new Random(11);
        var outcomes = new List<bool>();
        for (int round = 0; round < 150; round++)
        {
            // A maximum cannot span the pause between lines, so only pairs inside the pixel get one.
            var limits = Pairs
                .Where(_ => random.Next(2) == 0)
                .Select(pair =>
                    (
                        pair.From,
                        pair.To,
                        Min: random.Next(32),
                        Max: pair.From < pair.To && random.Next(3) == 0 ? random.Next(32, 45) : (int?)null
                    )
                )
                .ToList();
            int delay = random.Next(35),
                period = random.Next(8, 17);
            bool exists = Schedules(period).Any(times => Meets(times, period, limits, delay));
            Assert.True(
                exists == (Search(limits, delay).At(period).Value is not null),
                $"Round {round}: a schedule {(exists ? "was missed" : "was invented")}."
            );
            outcomes.Add(exists);
        }

        Assert.InRange(outcomes.Count(exists => exists), 30, 120);
    }

    [Fact]
    public void A_system_is_refused_exactly_when_no_times_meet_it_and_its_ring_alone_is_impossible()
    {
        var random = new Random(12);
        var all = Enumerable
            .Range(0, 19 * 19 * 19)
            .Select(n => new long[] { 0, (n % 19) - 9, (n / 19 % 19) - 9, (n / 361) - 9 })
            .ToList();
        bool IsPossible(IEnumerable<Requirement> requirements) =>
            all.Exists(times =>
                requirements.All(requirement => times[requirement.To] - times[requirement.From] >= requirement.Least)
            );
        int refused = 0;
        for (int round = 0; round < 200; round++)
        {
            var requirements = Enumerable
                .Range(0, 6)
                .Select(_ => new Requirement(random.Next(4), random.Next(4), random.Next(-3, 3), Reason.Host))
                .ToList();
            var conflict = Conflict.AddAll(new DifferenceSystem(4), requirements, tick: 1);
            Assert.Equal(IsPossible(requirements), conflict is null);
            Assert.False(conflict is not null && IsPossible(conflict.Ring));
            refused += conflict is null ? 0 : 1;
        }

        Assert.InRange(refused, 40, 160);
    }

    /// <summary>The edges in order, with one tick of the period left for the loop's jump.</summary>
    private static IEnumerable<int[]> Schedules(int period) =>
        from second in Enumerable.Range(0, period - 1)
        from third in Enumerable.Range(second + 1, period - 2 - second)
        from fourth in Enumerable.Range(third, period - 1 - third)
        select new[] { 0, second, third, fourth };

    private static bool Meets(int[] times, int period, List<(int From, int To, int Min, int? Max)> limits, int delay)
    {
        int Between(int from, int to) => Tick * (times[to] - times[from] + (to < from ? period : 0));

        // The sample needs a tick after the output edge, at which the output has settled and the reset has not begun.
        return Between(3, 1) >= Math.Max(1, delay)
            && limits.TrueForAll(limit =>
                Between(limit.From, limit.To) is var time && time >= limit.Min && !(time > limit.Max)
            );
    }

    private static DesignSearch Search(List<(int From, int To, int Min, int? Max)> limits, int delay)
    {
        var rows = limits.Select(
            (limit, i) =>
                $$""" "t{{i}}": { "between": "{{Edges[limit.From]}} -> {{Edges[limit.To]}}", "min": "{{limit.Min}} ns", {{(limit.Max is null ? "" : $"\"max\": \"{limit.Max} ns\",")}} "source": "datasheet" }, """
        );
        const string Clock = """{ "kind": "clock", "levels": "any", "source": "datasheet" }""";
        var sensor = new SourceFile(
            "Small.sensor.json",
            $$"""
            { "formatVersion": 1, "modes": { "only": {} },
              "pins": { "A": {{Clock}}, "B": {{Clock}}, "G": {{Clock}}, "OUT": { "kind": "video", "source": "datasheet" } },
              "levels": { "any": { "high": {}, "low": {}, "source": "datasheet" } },
              "limits": { {{string.Concat(rows)}} "td": { "max": "{{delay}} ns", "source": "datasheet" } },
              "pixel": { "steps": ["{{string.Join("\", \"", Edges)}}"], "source": "datasheet" },
              "transfer": { "steps": ["G rise", "G fall"], "source": "datasheet" },
              "charge": { "gates": { "open": "G high" }, "output": "A fall", "source": "datasheet" },
              "video": { "fallsWithLight": true, "signal": { "from": "A fall", "delay": "td", "until": "B rise" }, "source": "datasheet" },
              "layout": { "dummy": 4, "effective": 8, "source": "datasheet" },
              "outputs": { "OUT": { "channel": "gray", "source": "datasheet" } },
              "figures": { "saturation": { "typ": "1 V", "source": "datasheet" } } }
            """
        );
        var file = new SourceFile(
            "small.rig.json",
            """
            { "formatVersion": 1, "sensor": "Small", "converter": "AD9226", "host": "pi5-pio",
              "wiring": { "sensor.A": { "gpio": 4 }, "sensor.B": { "gpio": 5 }, "sensor.G": { "gpio": 6 }, "sensor.OUT": { "to": "converter.VIN" },
                          "converter.CLK": { "gpio": 12 }, "converter.D": { "gpio": "16..27" } } }
            """
        );
        var diagnostics = new DiagnosticBag();
        var rig = new Catalog([file, sensor], diagnostics).Rig(file)
            ?? throw new InvalidOperationException(string.Join("\n", diagnostics.Items));
        return new RateSearch(
            new Setup(rig, rig.Sensor.Modes[0], rig.Converter.Modes[0]),
            rig.Settings,
            CancellationToken.None
        ).Designs;
    }
}
