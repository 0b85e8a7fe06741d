using System.Diagnostics;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Targets.Spi;
using Linescan.Imaging;
using Linescan.Programs;
using Linescan.RaspberryPi.Kernel;
using Linescan.Simulation.Kernel;
using Linescan.Simulation.Parts;
using Linescan.Tests.Support;

namespace Linescan.Tests.Outside;

/// <summary>
/// The published tool, in a process of its own and with no --simulate. Only the C library's calls are redirected.
/// </summary>
[Collection(nameof(PublishedTool))]
public sealed class PreloadTests(PublishedTool published) : IDisposable
{
    private const int Rows = 8;
    private const string SpiRig = "ilx511-pi4";

    // The tool waits for each chunk by the real clock. With this exposure a chunk is one line, which even a busy
    // computer emulates in time.
    private const string Exposure = "11 ms";

    private readonly TemporaryFolder _work = new(),
        _output = new();

    public void Dispose()
    {
        _work.Dispose();
        _output.Dispose();
    }

    [SkippableTheory]
    [InlineData(TestRigs.Flatbed, "Old")]
    [InlineData(TestRigs.Flatbed, "Cyclic")]
    [InlineData(SpiRig, null)]
    public void A_picture_comes_back(string rig, string? generation)
    {
        var emulation = new Emulation(rig, generation);
        using (Serve(emulation.Device))
        using (var tool = StartScan(rig, Rows))
        {
            var run = tool.Finish();
            Assert.True(run.Status == 0, run.Log);
        }

        AssertShowsThePicture(emulation.Program.Format);
        emulation.AssertParked();
    }

    [SkippableTheory]
    [InlineData(TestRigs.Flatbed, "OneShot", 2)]
    [InlineData(TestRigs.Flatbed, "Cyclic", 15)]
    [InlineData(SpiRig, null, 2)]
    [InlineData(SpiRig, null, 15)]
    public unsafe void A_signal_parks_the_pins_and_leaves_no_file(string rig, string? generation, int signal)
    {
        var emulation = new Emulation(rig, generation);
        using (Serve(emulation.Device))
        using (var tool = StartScan(rig, 20_000))
        {
            Assert.True(
                SpinWait.SpinUntil(() => emulation.Transfers() >= 6 || tool.HasExited, TimeSpan.FromMinutes(2))
            );
            string[] unfinished = Directory.GetFiles(_output.Path);

            Assert.False(tool.HasExited);
            ((delegate* unmanaged<int, int, int>)Libc.Find("kill"))(tool.Id, signal);

            var run = tool.Finish();
            Assert.Equal((1, "linescan: Cancelled."), (run.Status, run.LogLines[^1]));
            Assert.Single(unfinished);
        }

        emulation.AssertParked();
        Assert.Empty(Directory.GetFileSystemEntries(_output.Path));
    }

    private DeviceServer Serve(ServedDevice device)
    {
        Shell.Compile(
            "-O1",
            "-shared",
            "-fPIC",
            Repository.PathOf("tests/outside/preload.c"),
            "-ldl",
            "-o",
            _work.PathOf("preload.so")
        );
        return new DeviceServer(_work.PathOf("socket"), device);
    }

    private Process StartScan(string rig, int rows) =>
        Shell.Start(
            $"LD_PRELOAD={_work.PathOf("preload.so")}",
            $"LINESCAN_DEVICE_SOCKET={_work.PathOf("socket")}",
            Shell.Dotnet,
            published.Assembly,
            "scan",
            rig,
            "--exposure",
            Exposure,
            "--lines",
            $"{rows}",
            "-o",
            _output.PathOf("scan.tif")
        );

    // With nobody at the keyboard the tool takes no white reference, so the gain is unknown.
    private void AssertShowsThePicture(LineFormat format)
    {
        var picture = Picture.Load(_output.PathOf("scan.tif"), linear: true);
        Assert.Equal((format.Width, Rows), (picture.Width, picture.Height));
        float[] rgb = new float[3 * format.Width];
        for (int row = 0; row < Rows; row++)
        {
            picture.ReadRow(row, rgb);
            for (int channel = 0; channel < format.Channels.Count; channel++)
            {
                var pairs = Enumerable
                    .Range(0, format.Width)
                    .Select(pixel =>
                        (
                            (double)rgb[(3 * pixel) + channel],
                            BlockPicture.Expected(pixel, row, format.Channels[channel])
                        )
                    );
                Assert.InRange(Likeness.Correlation(pairs), 0.98, 1);
            }
        }
    }

    /// <summary>
    /// A rig's parts behind its host's device. They start with the run, after the host has tried the device once.
    /// </summary>
    private sealed class Emulation
    {
        private readonly Func<uint> _levels;
        private readonly uint _idle;

        public Emulation(string rig, string? generation)
        {
            var compiled = TestRigs.Compile(rig, $"\"exposure\": \"{Exposure}\"");
            var bench = new WatchedBench(compiled);
            Program = compiled.Program;
            int opens = 0;
            if (generation is not null)
            {
                var pio = new EmulatedPioDevice(bench, Enum.Parse<DriverGeneration>(generation));
                (Transfers, _levels, _idle) = (() => pio.Chunks, () => bench.Levels, Program.Pins.Idle);
                Device = ServedDevice.Of(pio) with { Open = path => PrepareIf(++opens == 2, pio.Open(path)) };
                return;
            }

            var (latch, clock) = (new LatchCircuit(SpiBus.Of(compiled.Setup), bench.Bench), new VirtualClock());
            var spi = new EmulatedSpiDevice(latch, clock, Program.Spi!.CoreClockHz);
            var plain = ServedDevice.Of(spi);
            (Transfers, _levels, _idle) = (
                () => spi.Messages,
                () => latch.Outputs,
                Program.Pins.Idle & (uint.MaxValue << Wire.FirstLatched)
            );
            long lastStart = 0;
            Device = plain with
            {
                Ioctl = (file, request, argument) =>
                {
                    // After two messages that park, each starts when the program plans it, however late it really is.
                    long index = spi.Messages - 2;
                    long planned =
                        index <= 0
                            ? 0
                            : lastStart
                                + (
                                    Program.Spi.Transfers[(int)(index % Program.Spi.Transfers.Count)].StartAfterNs
                                    * VirtualClock.Nanosecond
                                );
                    lastStart = clock.Picoseconds = Math.Max(clock.Picoseconds, planned);
                    int result = plain.Ioctl(file, request, argument);
                    return PrepareIf(spi.Messages == 1, result);
                },
            };

            int PrepareIf(bool isTime, int result)
            {
                if (isTime)
                {
                    bench.Prepare(-Program.Frame.WarmUpLines);
                }

                return result;
            }
        }

        public LineProgram Program { get; }

        public ServedDevice Device { get; }

        public Func<long> Transfers { get; }

        public void AssertParked() => Assert.Equal(_idle, _levels());
    }
}
