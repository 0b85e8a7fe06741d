using System.Diagnostics;
using Linescan.Compiler;
using Linescan.Imaging;
using Linescan.RaspberryPi.Kernel;
using Linescan.Simulation.Kernel;
using Linescan.Tests.Support;

namespace Linescan.Tests.Outside;

/// <summary>The tool as it is built, in a process of its own and with no --simulate. Only the C library's calls are redirected.</summary>
public sealed class PreloadTests : IDisposable
{
    private const int Rows = 8;

    // The tool waits for each chunk by the real clock. With this exposure a chunk is one line, which even a busy computer emulates in time.
    private const string Exposure = "11 ms";

    private readonly TemporaryFolder _work = new(), _output = new();

    public void Dispose()
    {
        _work.Dispose();
        _output.Dispose();
    }

    [SkippableTheory]
    [InlineData("Old")]
    [InlineData("OneShot")]
    [InlineData("Cyclic")]
    public void A_picture_comes_back_through_dev_pio0(string generation)
    {
        var compiled = Compile(TestRigs.Flatbed);
        var bench = new WatchedBench(compiled);
        using (Serve(new EmulatedPioDevice(bench, Enum.Parse<DriverGeneration>(generation)), bench, compiled))
        using (var tool = StartScan(TestRigs.Flatbed, Rows))
        {
            var run = tool.Finish();
            Assert.True(run.Status == 0, run.Log);
        }

        AssertShowsThePicture(compiled.Program.Format);
        Assert.Equal(compiled.Program.Pins.Idle, bench.Levels);
    }

    [SkippableTheory]
    [InlineData(2)]
    [InlineData(15)]
    public unsafe void A_signal_parks_the_pins_and_leaves_no_file(int signal)
    {
        var compiled = Compile(TestRigs.Flatbed);
        var bench = new WatchedBench(compiled);
        var device = new EmulatedPioDevice(bench);
        using (Serve(device, bench, compiled))
        using (var tool = StartScan(TestRigs.Flatbed, 20_000))
        {
            SpinWait.SpinUntil(() => device.Chunks >= 3 || tool.HasExited, TimeSpan.FromMinutes(2));
            string[] unfinished = Directory.GetFiles(_output.Path);

            Assert.False(tool.HasExited);
            ((delegate* unmanaged<int, int, int>)Libc.Find("kill"))(tool.Id, signal);

            var run = tool.Finish();
            Assert.Equal((1, "linescan: Cancelled."), (run.Status, run.LogLines[^1]));
            Assert.Single(unfinished);
        }

        Assert.Equal(compiled.Program.Pins.Idle, bench.Levels);
        Assert.Empty(Directory.GetFileSystemEntries(_output.Path));
    }

    private static CompiledRig Compile(string rig) => TestRigs.Compile(rig, $"\"exposure\": \"{Exposure}\"");

    // The host opens the device once to check it, and again for the run.
    private DeviceServer Serve(IPioKernel device, WatchedBench bench, CompiledRig compiled)
    {
        Programs.Compile("-O1", "-shared", "-fPIC", Repository.PathOf("tests/outside/preload.c"), "-ldl", "-o", _work.PathOf("preload.so"));
        return new DeviceServer(_work.PathOf("socket"), device, opened =>
        {
            if (opened > 0)
            {
                bench.Prepare(-compiled.Program.Frame.WarmUpLines);
            }
        });
    }

    private Process StartScan(string rig, int rows) => Programs.Start(
        $"LD_PRELOAD={_work.PathOf("preload.so")}", $"LINESCAN_DEVICE_SOCKET={_work.PathOf("socket")}",
        Programs.Dotnet, typeof(Linescan.Cli.Tool).Assembly.Location, "scan", rig, "--exposure", Exposure, "--lines", $"{rows}", "-o", _output.PathOf("scan.tif"));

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
                var pairs = Enumerable.Range(0, format.Width).Select(pixel => ((double)rgb[(3 * pixel) + channel], BlockPicture.Expected(pixel, row, format.Channels[channel])));
                Assert.InRange(Likeness.Correlation(pairs), 0.98, 1);
            }
        }
    }
}
