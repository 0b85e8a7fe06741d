using Linescan.Drivers;
using Linescan.Hosting;
using Linescan.Imaging;
using Linescan.Simulation;
using Linescan.Tests.Support;

namespace Linescan.Tests.Runtime;

public class MotionTests
{
    private const string Slow =
        """ "stepsPerLine": 2, "startRate": "400 Hz", "maxRate": "400 Hz", "acceleration": 9000, "travel": 300, "home": 3 """;

    [Fact]
    public void A_scan_homes_ramps_up_and_gives_each_row_in_its_place()
    {
        using var scanner = Motorised.Simulate();
        Assert.InRange(
            TestScans.WorstRowPsnr(
                scanner.Carriage,
                scanner.Simulator!,
                rows: 30,
                Calibrate(scanner, scanner.Simulator!)
            ),
            40,
            100
        );
        Assert.Empty(scanner.Simulator!.Violations);
        Assert.Equal((0, false), (scanner.Carriage.Retakes, scanner.Simulator.Mechanics.MotorHasPower));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void When_the_reader_falls_behind_the_scan_backs_up_and_leaves_no_seam(bool isGap)
    {
        var (simulator, armed) = (new SimulatedHost(Motorised.Definition), false);
        SampleChunk Spoil(int number, SampleChunk chunk)
        {
            bool spoils = armed && number == 5 && chunk.Bytes.Length > 10_000;
            armed &= !spoils;
            return !spoils ? chunk
                : isGap ? chunk with { Bytes = default }
                : chunk with { Stalled = true };
        }

        using var scanner = Motorised.Open(new MeddlingHost(simulator, chunk: Spoil));
        var calibration = Calibrate(scanner, simulator);
        armed = true;
        Assert.InRange(TestScans.WorstRowPsnr(scanner.Carriage, simulator, rows: 50, calibration), 40, 100);
        Assert.Equal(1, scanner.Carriage.Retakes);
        Assert.Empty(simulator.Violations);
    }

    [Theory]
    [InlineData("ilx511-pi5", """ "coils": [7, 8, 9, 10] """)]
    [InlineData("ilx511-pi5", """ "coils": [7, 8, 9, 10], "reversed": true """)]
    [InlineData("ilx511-pi4", """ "step": 20, "direction": 21, "enable": 22 """)]
    public void A_motor_that_software_steps_stops_for_each_line(string rig, string driver)
    {
        var compiled = TestRigs.Compile(rig, $$""" "motor": { {{driver}}, {{Slow}} } """);
        var simulator = new SimulatedHost(compiled.Rig, null, seed: 0);
        using var scanner = new RigScanner(compiled, simulator);
        Assert.InRange(
            TestScans.WorstRowPsnr(scanner.Carriage!, simulator, rows: 4, TestScans.Calibrate(scanner, simulator)),
            40,
            100
        );
        Assert.Empty(simulator.Violations);
        Assert.False(simulator.Mechanics.MotorHasPower);
    }

    [Fact]
    public void Moves_keep_within_the_travel_and_count_every_step()
    {
        using var scanner = Motorised.Simulate();
        var mechanics = scanner.Simulator!.Mechanics;
        scanner.Carriage.MoveTo(300);
        long far = mechanics.Position;
        scanner.Carriage.MoveTo(299);
        scanner.Carriage.MoveTo(10);
        Assert.Equal(290 * 4, far - mechanics.Position);
        Assert.Throws<ArgumentOutOfRangeException>(() => scanner.Carriage.ScanLines(500));
        Assert.Empty(scanner.Simulator.Violations);
    }

    [Fact]
    public void A_motor_weaker_than_its_rig_says_loses_steps_in_the_simulator()
    {
        var weak = Motorised.Definition.Rig with { Motor = Motorised.Definition.Rig.Motor! with { StartRate = 300 } };
        var simulator = new SimulatedHost(weak, null, seed: 0);
        using var scanner = Motorised.Open(simulator);
        scanner.Carriage.MoveTo(100);
        Assert.Contains(simulator.Violations, violation =>
            violation.Contains("above its start rate", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_switch_that_never_closes_is_reported()
    {
        using var scanner = Motorised.Open(
            new MeddlingHost(new SimulatedHost(Motorised.Definition), chunk: (_, chunk) =>
                chunk with
                {
                    Bytes = Enumerable.Repeat<byte>(255, chunk.Bytes.Length).ToArray(),
                }
            )
        );
        Assert.Contains(
            "did not close within",
            Assert.Throws<LinescanException>(() => scanner.Carriage.Home()).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("cancel")]
    [InlineData("fail")]
    [InlineData("dispose")]
    public void After_a_scan_is_cut_short_all_is_off_and_the_next_finds_home_again(string way)
    {
        var (simulator, fails) = (new SimulatedHost(Motorised.Definition), false);
        var host = new MeddlingHost(simulator, chunk: (_, chunk) =>
            fails ? throw new LinescanException("gone") : chunk
        );
        using var cancellation = new CancellationTokenSource();
        var scanner = Motorised.Open(host, shouldDispose: false);
        scanner.Lamp.TurnOn();
        Assert.ThrowsAny<Exception>(() =>
        {
            foreach (var line in scanner.Carriage.ScanLines(100, cancellation: cancellation.Token))
            {
                Assert.True(simulator.Mechanics is { LampIsOn: true, MotorHasPower: true });
                (
                    way == "cancel" ? cancellation.Cancel
                    : way == "dispose" ? scanner.Dispose
                    : (Action)(() => fails = true)
                )();
            }
        });

        Assert.True(simulator.Mechanics is { LampIsOn: false, MotorHasPower: false });
        fails = false;
        using var again = way == "dispose" ? Motorised.Open(host) : scanner;
        Assert.InRange(
            TestScans.WorstRowPsnr(again.Carriage, simulator, rows: 3, Calibrate(again, simulator)),
            40,
            100
        );
    }

    [Theory]
    [InlineData("ilx724ka-pi5", """ "exposure": "200 us", "trigger": { "gpio": 12, "maxRate": "1 kHz" } """, 1)]
    [InlineData(
        "ilx511-pi5",
        """ "trigger": { "gpio": 12, "falling": true, "pulsesPerLine": 4, "maxRate": "1 kHz" } """,
        4
    )]
    public void An_encoder_that_stops_after_37_lines_gives_exactly_37(string rig, string trigger, int pulsesPerLine)
    {
        var compiled = TestRigs.Compile(rig, trigger);
        TestScans.AssertMeetsEveryLimit(compiled);
        var simulator = new SimulatedHost(compiled.Rig, null, seed: 0) { TriggerPulses = (38 * pulsesPerLine) - 1 };
        using var scanner = new RigScanner(compiled, simulator);
        using var patience = new CancellationTokenSource();
        var lines = new List<(long Number, LineStatus Status)>();
        Assert.ThrowsAny<OperationCanceledException>(() =>
        {
            foreach (var line in scanner.ReadLines(100, patience.Token))
            {
                lines.Add((line.Number, line.Status));
                patience.CancelAfter(line.Number < 36 ? 60_000 : 300);
            }
        });

        // The first line holds what gathered before the start.
        Assert.Equal(
            Enumerable.Range(0, 37).Select(number => ((long)number, number == 0 ? LineStatus.Late : LineStatus.Good)),
            lines
        );
    }

    [Theory]
    [InlineData(
        """ "motor": { "step": 12, "direction": 13, "stepsPerLine": 4, "startRate": "500 Hz", "maxRate": "2 kHz", "acceleration": 9000, "travel": 9000 } """,
        "LS2011",
        "Set an exposure of 2.001 ms or more"
    )]
    [InlineData(
        """ "exposure": "9 ms", "motor": { "step": 12, "direction": 13, "stepsPerLine": 1, "startRate": "500 Hz", "maxRate": "2 kHz", "acceleration": 9000, "travel": 400 } """,
        "LS2011",
        "leaves nothing to scan"
    )]
    [InlineData(""" "lamp": { "gpio": 20 } """, "LS3002", "GPIO 20 is used for sensor.PHI1 already")]
    [InlineData(""" "lamp": { "gpio": 0 } """, "LS3003", "reserved")]
    [InlineData(""" "trigger": { "gpio": 12, "maxRate": "2 kHz" } """, "LS2011", "lines would be missed")]
    public void What_cannot_work_is_refused_at_build_time(string changes, string id, string words) =>
        Assert.Contains(TestRigs.Diagnose(TestRigs.Flatbed, changes), item =>
            item.Rule.Id == id && item.Message.Contains(words, StringComparison.Ordinal)
        );

    private static Calibration Calibrate(Motorised scanner, SimulatedHost simulator)
    {
        simulator.Scene = UniformPicture.White;
        var dark = Reference.Measure(scanner, 4);
        scanner.Lamp.TurnOn();
        return Calibration.From(dark, Reference.Measure(scanner, 4));
    }
}
