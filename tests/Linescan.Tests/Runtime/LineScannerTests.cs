using Linescan.Drivers;
using Linescan.Simulation;
using Linescan.Simulation.Kernel;
using Linescan.Simulation.Pio;
using Linescan.Tests.Support;
using UnitsNet;

namespace Linescan.Tests.Runtime;

public class LineScannerTests
{
    [Theory]
    [InlineData(nameof(DriverGeneration.Cyclic), true)]
    [InlineData(nameof(DriverGeneration.Cyclic), false)]
    [InlineData(nameof(DriverGeneration.OneShot), true)]
    public void The_generated_driver_gives_the_picture_back(string generation, bool native)
    {
        var simulator = new SimulatedHost(
            Flatbed.Definition.Rig,
            null,
            seed: 3,
            Enum.Parse<DriverGeneration>(generation),
            native
        );
        using var scanner = Flatbed.Open(simulator);
        Assert.InRange(TestScans.WorstRowPsnr(scanner, simulator, rows: 40), 40, 100);
        Assert.Equal(native && HasNativeHelper, simulator.UsesNativeHelper);
    }

    [Fact]
    public async Task The_async_stream_gives_the_same_lines()
    {
        using Flatbed plain = Flatbed.Simulate(),
            streaming = Flatbed.Simulate();
        var streamed = new List<(long, int)>();
        await foreach (var line in streaming.ReadLinesAsync(50))
        {
            streamed.Add((line.Number, line.Red[1000]));
        }

        Assert.Equal(plain.ReadLines(50).Select(line => (line.Number, (int)line.Red[1000])), streamed);
        Assert.Equal(Enumerable.Range(0, 50).Select(number => (long)number), streamed.Select(line => line.Item1));
    }

    [Fact]
    public void Opening_reads_no_json()
    {
        using var scanner = new Unparsed(
            new RigDefinition(("broken.rig.json", "{")),
            new SimulatedHost(Flatbed.Definition)
        );
        Assert.Equal(LineStatus.Good, scanner.ReadLines(1).Single().Status);
        Assert.Contains(
            "LS1001",
            Assert.Throws<LinescanException>(scanner.UseFastestRate).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_bad_setting_gets_the_compilers_message_and_changes_nothing()
    {
        using var scanner = Flatbed.Simulate();
        double eight = 8;
        var refusal = Assert.Throws<ArgumentOutOfRangeException>(() =>
            scanner.PixelRate = Frequency.FromMegahertz(eight)
        );
        Assert.Equal(
            "LS2001: pixelRate: ILX724KA cannot run at 8 MHz: ILX724KA fRS (reset clock) allows 5 MHz at most. "
                + "This rig's fastest rate is 5 MHz.",
            refusal.Message
        );
        Assert.Throws<ArgumentOutOfRangeException>(() => scanner.Exposure = Duration.FromMinutes(eight));
        Assert.Throws<ArgumentOutOfRangeException>(() => scanner.Gain = eight);
        Assert.Throws<ArgumentOutOfRangeException>(() => scanner.Exposure = Duration.FromSeconds(-eight));
        Assert.Same(Flatbed.DefaultProgram, scanner.Program);
    }

    [Fact]
    public void The_line_after_a_change_of_exposure_has_all_of_the_new_one()
    {
        using var scanner = Spectrometer.Simulate(UniformPicture.White);

        // At the datasheet's 160 V/lx·s, 100 ms give 0.32 V, which is below saturation.
        scanner.Simulator!.Lamp = Illuminance.FromLux(0.02);
        scanner.Exposure = Duration.FromMilliseconds(10);
        var levels = new List<double>();
        foreach (var line in scanner.ReadLines(4))
        {
            levels.Add(line.Gray.Mean());
            Assert.Equal((LineStatus.Good, line.Number < 2 ? 10 : 100), (line.Status, line.Exposure.Milliseconds));
            scanner.Exposure = Duration.FromMilliseconds(line.Number < 1 ? 10 : 100);
        }

        Assert.Equal([1, 1, 10, 10], levels.Select(level => level / levels[0]), (expected, actual) =>
            Math.Abs((actual / expected) - 1) < 0.01
        );
    }

    [Fact]
    public void A_channel_that_the_mode_lacks_says_so()
    {
        using var scanner = Office.Simulate();
        var line = scanner.ReadLines(1).Single();
        var refusal = Assert.Throws<InvalidOperationException>(() => GrayOf(line));
        Assert.Equal(
            "Mode color-1200dpi-bit-clamp has no Gray channel. It gives Red, Green and Blue.",
            refusal.Message
        );
        static int GrayOf(OfficeLine line) => line.Gray.Length;
    }

    [Theory]
    [InlineData("break")]
    [InlineData("throw")]
    [InlineData("cancel")]
    [InlineData("dispose")]
    public void Every_way_out_parks_the_pins(string way)
    {
        var board = new LastLevels();
        var device = new EmulatedPioDevice(board);
        using var scanner = Flatbed.Open(device.OpenHost(Flatbed.DefaultProgram.Pins));
        using var cancellation = new CancellationTokenSource();
        var failure = Record.Exception(() =>
        {
            foreach (
                var line in scanner
                    .ReadLines(cancellation: cancellation.Token)
                    .TakeWhile(line => way != "break" || line.Number < 3)
            )
            {
                Action leave = way switch
                {
                    "throw" => () => throw new FormatException(),
                    "cancel" => cancellation.Cancel,
                    "dispose" => scanner.Dispose,
                    _ => () => Assert.True(line.Number < 3),
                };
                leave();
            }
        });

        Assert.Equal(
            way switch
            {
                "throw" => typeof(FormatException),
                "cancel" => typeof(OperationCanceledException),
                "dispose" => typeof(ObjectDisposedException),
                _ => null,
            },
            failure?.GetType()
        );

        // The three shutters on GPIO 16 to 18 are high; ROG, PHI1 and RS on 19 to 21 are low.
        Assert.Equal(0b000111u, (board.Levels >> 16) & 0b111111);
        Assert.True(board.Changes > 10_000);
    }

    [Fact]
    public async Task Disposing_wakes_a_reader_that_waits()
    {
        var scanner = Spectrometer.Simulate();
        scanner.Exposure = Duration.FromSeconds(60);
        var reading = scanner.ReadLinesAsync(1).GetAsyncEnumerator().MoveNextAsync().AsTask();
        await Task.Delay(100);
        scanner.Dispose();
        await Assert.ThrowsAsync<ObjectDisposedException>(() => reading);
    }

    [Fact]
    public void A_new_loop_ends_a_forgotten_one()
    {
        using var scanner = Flatbed.Simulate();
        using var forgotten = scanner.ReadLines().GetEnumerator();
        forgotten.MoveNext();
        Assert.Equal(2, scanner.ReadLines(2).Count());
        Assert.Throws<InvalidOperationException>(() => forgotten.MoveNext());
    }

    private static bool HasNativeHelper => Linescan.RaspberryPi.Draining.NativeDrain.IsAvailable;

    private sealed class Unparsed(RigDefinition definition, Hosting.ILineHost host)
        : LineScanner<FlatbedLine>(definition, Flatbed.DefaultProgram, host, shouldDispose: true);

    private sealed class LastLevels : IBoard
    {
        public uint Levels { get; private set; }

        public long Changes { get; private set; }

        public void Drive(long cycle, uint levels) => (Levels, Changes) = (levels, Changes + 1);

        public uint Sense(long cycle) => 0;
    }
}
