using Linescan.Compiler;
using Linescan.Drivers;
using Linescan.Imaging;
using Linescan.Simulation;
using Linescan.Simulation.Kernel;
using Linescan.Tests.Support;
using UnitsNet;

namespace Linescan.Tests.RaspberryPi.Pausing;

/// <summary>
/// Whole rigs on the drivers whose DMA pauses between chunks. The light that a line really gathered is the witness.
/// </summary>
public class PauseTests
{
    // At 5 MHz the flatbed reads a line out in 0.57 ms, so this leaves 1.43 ms to spare. A chunk holds ten such lines.
    private const string Roomy = "\"exposure\": \"2 ms\"";
    private const int ChunkLines = 10,
        WarmUp = 2;

    [Theory]
    [InlineData("Old", TestRigs.Flatbed, Roomy)]
    [InlineData("OneShot", TestRigs.Flatbed, Roomy)]
    [InlineData("Old", TestRigs.Flatbed, "\"exposure\": \"300 us\"")]
    [InlineData("Old", "s11639-pi5", "\"exposure\": \"100 us\"")]
    [InlineData("Old", "tcd1304-pi5", "\"exposure\": \"10 ms\"")]
    [InlineData("OneShot", "tcd1304-pi5", "")]
    [InlineData("OneShot", "ilx511-pi5", "")]
    [InlineData("OneShot", "tcd2964bfg-pi5", "\"mode\": \"1200dpi\"")]
    public void Pauses_that_leave_the_exposure_alone_make_no_line_late(string generation, string name, string changes)
    {
        using var rig = new WhiteRig(generation, TestRigs.Compile(name, changes));

        var lines = rig.Read(seconds: 0.13);

        Assert.All(lines, line => Assert.Equal(LineStatus.Good, line.Status));
        AssertGoodLinesAreEven(lines);
    }

    [Theory]
    [InlineData("Old", TestRigs.Flatbed, "")]
    [InlineData("OneShot", TestRigs.Flatbed, "")]
    [InlineData("Old", "tcd1304-pi5", "")]
    [InlineData("Old", "tcd2964bfg-pi5", "\"mode\": \"1200dpi\"")]
    public void With_no_time_to_spare_only_the_line_after_each_pause_is_late(
        string generation,
        string name,
        string changes
    )
    {
        using var rig = new WhiteRig(generation, TestRigs.Compile(name, changes));

        var lines = rig.Read(seconds: 0.13);

        var late = lines.FindAll(line => line.Status == LineStatus.Late);
        double usual = lines.Min(line => line.Level);
        Assert.InRange(late.Count, 1, lines.Count / 3);
        Assert.All(late, line => Assert.InRange(line.Level / usual, 1.01, 2.5));
        AssertGoodLinesAreEven(lines);
    }

    // The exposure allows 20 µs, so the times of arrival alone cannot clear these lines.
    [Theory]
    [InlineData("Old")]
    [InlineData("OneShot")]
    public void A_drain_that_wakes_unevenly_makes_no_line_late_while_there_is_time_to_spare(string generation)
    {
        var random = new Random(1);
        using var rig = new WhiteRig(generation, TestRigs.Compile(TestRigs.Flatbed, Roomy));
        rig.Faults.WakeJitter = () => TimeSpan.FromMicroseconds(random.Next(200));

        var lines = rig.Read(seconds: 0.4);

        Assert.All(lines, line => Assert.Equal(LineStatus.Good, line.Status));
        AssertGoodLinesAreEven(lines);
    }

    // Each pause adds 3% to an exposure here, far less than the drain's waking varies.
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_drain_that_wakes_unevenly_hides_no_delay_once_that_has_shown(int seed)
    {
        const int LinesOfThreeChunks = 3 * 35;
        var random = new Random(seed);
        using var rig = new WhiteRig("OneShot", TestRigs.Compile(TestRigs.Flatbed));
        rig.Faults.WakeJitter = () => TimeSpan.FromMicroseconds(random.Next(200));

        AssertGoodLinesAreEven(rig.Read(seconds: 0.5)[LinesOfThreeChunks..]);
    }

    [Theory]
    [InlineData("Old")]
    [InlineData("OneShot")]
    public void A_reference_can_be_measured_at_the_shortest_line(string generation)
    {
        using var rig = new WhiteRig(generation, TestRigs.Compile(TestRigs.Flatbed));

        Assert.NotNull(Reference.Measure(rig.Scanner, 64));
    }

    // A chunk ends with a readout, so the next one's readouts run from 1.43 to 2 ms, from 3.43 to 4 ms, and so on.
    [Theory]
    [InlineData("Old", 1.3)]
    [InlineData("Old", 9.3)]
    [InlineData("Old", 17.3)]
    [InlineData("OneShot", 1.5)]
    [InlineData("OneShot", 17.5)]
    public void A_stall_of_microseconds_among_the_pixels_is_reported_though_it_delays_no_chunk(
        string generation,
        double atMilliseconds
    )
    {
        using var rig = new WhiteRig(generation, TestRigs.Compile(TestRigs.Flatbed, Roomy));
        rig.Faults.LaterLinkOutages[2] = (TimeSpan.FromMilliseconds(atMilliseconds), TimeSpan.FromMicroseconds(5));

        var statuses = rig.Read(seconds: 0.1).ConvertAll(line => line.Status);

        int hit = (2 * ChunkLines) - WarmUp + (int)(atMilliseconds / 2);
        Assert.Equal(LineStatus.Late, statuses[hit]);
        Assert.Equal((LineStatus.Good, LineStatus.Good), (statuses[ChunkLines], statuses[^1]));
    }

    [Theory]
    [InlineData("Old", 1)]
    [InlineData("Old", 2)]
    [InlineData("OneShot", 3)]
    [InlineData("OneShot", 4)]
    [InlineData("OneShot", 5)]
    public void Whatever_holds_the_link_or_the_reader_up_a_good_line_has_its_exposure(string generation, int seed)
    {
        var random = new Random(seed);
        TimeSpan UpTo(double milliseconds) => TimeSpan.FromMilliseconds(milliseconds * random.NextDouble());
        using var rig = new WhiteRig(generation, TestRigs.Compile(TestRigs.Flatbed, "\"exposure\": \"1.2 ms\""));
        var jitter = new Random(seed);
        rig.Faults.WakeJitter = () => TimeSpan.FromMicroseconds(jitter.Next(seed % 2 * 10));
        for (int chunk = 1; chunk < 16; chunk += random.Next(1, 4))
        {
            rig.Faults.ReaderAbsences[chunk] = UpTo(Math.Pow(12, random.Next(3)));
            rig.Faults.LaterLinkOutages[chunk + random.Next(3)] = (UpTo(20), UpTo(1.5));
        }

        var lines = rig.Read(seconds: 0.55);

        Assert.Contains(lines, line => line.Level > 1.05 * lines[^1].Level);
        Assert.Equal(LineStatus.Good, lines[^1].Status);
        AssertGoodLinesAreEven(lines);
    }

    [Fact]
    public void A_host_whose_pauses_made_lines_late_says_so()
    {
        var compiled = TestRigs.Compile(TestRigs.Flatbed);
        var host = new EmulatedPioDevice(new Simulation.Pio.RecordingBoard(), DriverGeneration.OneShot).OpenHost(
            compiled.Program.Pins
        );
        using var scanner = new RigScanner(compiled, host);

        scanner.Exposure = Duration.FromMilliseconds(1);
        Assert.All(scanner.ReadLines(80), line => Assert.Equal(LineStatus.Good, line.Status));
        Assert.Empty(host.Notices);

        scanner.UseShortestLine();
        Assert.Contains(scanner.ReadLines(80), line => line.Status == LineStatus.Late);
        Assert.Contains("lengthen the exposure", Assert.Single(host.Notices));
    }

    [Theory]
    [InlineData("Old", 0)]
    [InlineData("OneShot", 0)]
    [InlineData("Old", 5)]
    public void A_motor_puts_each_row_in_its_place(string generation, int absentMilliseconds)
    {
        var simulator = new SimulatedHost(
            Motorised.Definition.Rig,
            UniformPicture.White,
            seed: 1,
            Enum.Parse<DriverGeneration>(generation)
        );
        using var scanner = Motorised.Open(simulator);
        var dark = Reference.Measure(scanner);
        scanner.Lamp.TurnOn();
        var calibration = Calibration.From(dark, Reference.Measure(scanner));
        scanner.Carriage.MoveTo(0);
        simulator.Device.Faults.ReaderAbsences[simulator.Device.Chunks + 8] = TimeSpan.FromMilliseconds(
            absentMilliseconds
        );

        Assert.InRange(TestScans.WorstRowPsnr(scanner.Carriage, simulator, rows: 60, calibration), 40, 100);
        Assert.Equal(absentMilliseconds > 0, scanner.Carriage.Retakes > 0);
        Assert.Empty(simulator.Violations);
    }

    // A line is 2 ms.
    [Theory]
    [InlineData(900, false)]
    [InlineData(1100, true)]
    public void Lines_that_have_fallen_half_a_line_behind_the_motor_are_taken_again(int microseconds, bool isRetaken)
    {
        var drift = TimeSpan.FromMicroseconds(microseconds);
        using var scanner = Motorised.Open(
            new MeddlingHost(new SimulatedHost(Motorised.Definition), chunk: (number, chunk) =>
                number >= 5 ? chunk with { Drift = drift } : chunk
            )
        );

        Assert.All(scanner.Carriage.ScanLines(50), line => Assert.Equal(LineStatus.Good, line.Status));
        Assert.Equal(isRetaken, scanner.Carriage.Retakes > 0);
    }

    [Fact]
    public void A_triggered_line_does_not_wait_for_the_next_trigger_after_a_stale_request()
    {
        const string Trigger = "\"trigger\": { \"gpio\": 12, \"pulsesPerLine\": 1, \"maxRate\": \"500 Hz\" }";
        using var rig = new WhiteRig("OneShot", TestRigs.Compile(TestRigs.Flatbed, Trigger));
        using (var file = new Simulation.Kernel.RawFile(rig.Simulator.Device))
        {
            file.LeaveRequestStanding();
        }

        rig.Simulator.TriggerPulses = 5;
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(20));

        var statuses = rig.Scanner.ReadLines(5, patience.Token).Select(line => line.Status).ToList();

        Assert.Equal([LineStatus.Late, .. Enumerable.Repeat(LineStatus.Good, 4)], statuses);
    }

    // The tolerance is 1%, and the mean of a line's pixels has far less noise than the rest of this.
    private static void AssertGoodLinesAreEven(List<(LineStatus Status, double Level)> lines)
    {
        double[] levels = [.. lines.Where(line => line.Status == LineStatus.Good).Select(line => line.Level)];
        Assert.InRange(levels.Max() / levels.Min(), 1, 1.012);
    }

    private sealed class WhiteRig : IDisposable
    {
        public WhiteRig(string generation, CompiledRig compiled)
        {
            Simulator = new SimulatedHost(
                compiled.Rig,
                new UniformPicture(0.4f),
                seed: 1,
                Enum.Parse<DriverGeneration>(generation)
            );
            Scanner = new RigScanner(compiled, Simulator);
        }

        public SimulatedHost Simulator { get; }

        public RigScanner Scanner { get; }

        public DeviceFaults Faults => Simulator.Device.Faults;

        public List<(LineStatus Status, double Level)> Read(double seconds) =>
            [
                .. Scanner
                    .ReadLines((int)(seconds / Scanner.LinePeriod.Seconds))
                    .Select(line => (line.Status, Math.Abs(line.Codes.Mean() - line.BlackLevels.Mean()))),
            ];

        public void Dispose() => Scanner.Dispose();
    }
}
