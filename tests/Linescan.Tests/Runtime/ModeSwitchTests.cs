using Linescan.Compiler.Definitions;
using Linescan.Compiler.Reading;
using Linescan.Compiler.Waveforms;
using Linescan.Drivers;
using Linescan.Simulation;
using Linescan.Simulation.Kernel;
using Linescan.Simulation.Pio;
using Linescan.Simulation.Traces;
using Linescan.Tests.Support;

namespace Linescan.Tests.Runtime;

public class ModeSwitchTests
{
    [Theory]
    [InlineData("tcd2723bfg-pi5", "t11")]
    [InlineData("tcd2916bfg-pi5", "t20")]
    [InlineData("tcd2964bfg-pi5", "t5")]
    public void Every_switch_that_moves_a_mode_pin_meets_the_rule_for_it(string rigName, string symbol)
    {
        var rig = BuiltIn.Rigs.Single(candidate => candidate.Name == rigName);
        static string SwitchLevels(SensorMode mode) =>
            string.Join(
                ", ",
                mode.Hold.Where(level => level.Pin.StartsWith("SW", StringComparison.Ordinal))
                    .OrderBy(level => level.Pin)
            );
        foreach (
            var (from, to) in rig
                .Sensor.Modes.DistinctBy(SwitchLevels)
                .SelectMany(_ => rig.Sensor.Modes, (from, to) => (from, to))
                .Where(pair => SwitchLevels(pair.from) != SwitchLevels(pair.to))
        )
        {
            var findings = Tracing.Check(
                TestRigs.Compile(rig, settings =>
                    settings with
                    {
                        Mode = to.Name,
                        SwitchFrom = from.Name,
                        PixelRate = RigSettings.Fastest,
                    }
                ),
                lines: 1
            );
            Assert.Equal(Verdict.Met, findings.Single(finding => finding.Symbol == symbol).Judge(resolution: 0));
            Assert.DoesNotContain(findings, finding => finding.Judge(resolution: 0) == Verdict.Broken);
        }
    }

    [Fact]
    public void On_the_gpios_the_switch_moves_only_inside_the_gates_pulse()
    {
        // SW is GPIO 18 and SCG is GPIO 20. The datasheet wants 100 ns from either end of the pulse.
        var board = new Recorder(sw: 1u << 18, gate: 1u << 20);
        using (var scanner = Copier.Open(new EmulatedPioDevice(board).OpenHost(Copier.DefaultProgram.Pins)))
        {
            board.Changes.Clear();
            foreach (var line in scanner.ReadLines(3))
            {
                scanner.Mode = line.Number == 0 ? TCD2723BFGMode.TdiOffLineClamp : TCD2723BFGMode.TdiOnBitClamp;
            }
        }

        var switches = Enumerable
            .Range(0, board.Changes.Count)
            .Where(i => board.Changes[i].What is "SW+" or "SW-")
            .ToList();
        Assert.Equal(["SW-", "SW+"], switches.Select(i => board.Changes[i].What));
        Assert.All(switches, i =>
        {
            Assert.Equal(("gate+", "gate-"), (board.Changes[i - 1].What, board.Changes[i + 1].What));
            Assert.True(
                board.Changes[i].Nanoseconds - board.Changes[i - 1].Nanoseconds >= 100
                    && board.Changes[i + 1].Nanoseconds - board.Changes[i].Nanoseconds >= 100
            );
        });
    }

    [Fact]
    public void The_line_after_a_switch_is_wholly_in_the_new_mode()
    {
        using var scanner = Office.Simulate(UniformPicture.White);
        var seen = new List<(long, LineStatus, int, int)>();
        foreach (var line in scanner.ReadLines(3))
        {
            // White fills 80% of 2.7 V, which is 35389 codes of a converter with 4 V.
            var brightest = line.Format.Channels.Count == 1 ? line.Gray : line.Green;
            Assert.Equal(35389, brightest.Mean(), 200.0);
            seen.Add((line.Number, line.Status, line.Format.Width, line.Format.Channels.Count));
            scanner.Mode =
                line.Number == 0 ? TCD2916BFGMode.Bw600dpiLowGainLineClamp : TCD2916BFGMode.Color300dpiBitClamp;
        }

        Assert.Equal(
            [(0, LineStatus.Good, 10680, 3), (1, LineStatus.Good, 5340, 1), (2, LineStatus.Good, 2670, 3)],
            seen
        );
        Assert.Empty(scanner.Simulator!.Violations);
    }

    private sealed class Recorder(uint sw, uint gate) : IBoard
    {
        private uint _levels;

        public List<(long Nanoseconds, string What)> Changes { get; } = [];

        public void Drive(long cycle, uint levels)
        {
            foreach (
                var (name, bit) in new[] { ("gate", gate), ("SW", sw) }.Where(pin =>
                    ((levels ^ _levels) & pin.Item2) != 0
                )
            )
            {
                Changes.Add((5 * cycle, name + ((levels & bit) != 0 ? "+" : "-")));
            }

            _levels = levels;
        }

        public uint Sense(long cycle) => 0;
    }
}
