using System.Text;
using System.Text.Json.Nodes;
using Linescan.Compiler;
using Linescan.Imaging;
using Linescan.Reading;
using Linescan.Simulation;
using Linescan.Simulation.Kernel;
using Linescan.Simulation.Parts;
using Linescan.Tests.Support;

namespace Linescan.Tests.Outside;

/// <summary>What a new user does on a Pi 5, with the published tool and no --simulate, on each generation of the kernel's driver.</summary>
[Collection(nameof(PublishedTool))]
public sealed class FirstLightTests(PublishedTool published) : IDisposable
{
    private const string Rig = TestRigs.Flatbed;

    // The page fits in the host's ring, so a busy computer cannot make the tool lose lines.
    private const int Rows = 100;

    // The lamp is set so that calibration should choose about this exposure.
    private const string Exposure = "2 ms";

    private readonly TemporaryFolder _work = new(), _root = new();
    private readonly CompiledRig _compiled = TestRigs.Compile(Rig, $"\"exposure\": \"{Exposure}\"");
    private volatile IPicture _scene = UniformPicture.Black;

    private string[] Tool =>
    [
        $"LD_PRELOAD={_work.PathOf("preload.so")}", $"LINESCAN_DEVICE_SOCKET={_work.PathOf("socket")}", $"LINESCAN_ROOT={_root.Path}",
        Shell.Dotnet, published.Assembly,
    ];

    public void Dispose()
    {
        _work.Dispose();
        _root.Dispose();
    }

    [SkippableTheory]
    [InlineData("Old", "6.12.47+rpt-rpi-2712")]
    [InlineData("OneShot", "6.18.39+rpt-rpi-2712")]
    [InlineData("Cyclic", "6.18.50+rpt-rpi-2712")]
    public void The_tool_passes_its_self_test_calibrates_and_scans_a_page(string name, string kernel)
    {
        Shell.Need("script");
        Shell.Compile("-O1", "-shared", "-fPIC", Repository.PathOf("tests/outside/preload.c"), "-ldl", "-o", _work.PathOf("preload.so"));
        DescribeBoard(kernel);
        var generation = Enum.Parse<DriverGeneration>(name);

        using (Serve(BareHeader(generation)))
        {
            AssertSelfTestPasses();
        }

        using (Serve(WiredRig(generation)))
        {
            Calibrate();
            AssertPageIsScanned();
        }
    }

    private void DescribeBoard(string kernel)
    {
        (string Path, string Text)[] files =
        [
            ("proc/device-tree/model", "Raspberry Pi 5 Model B Rev 1.0\0"),
            ("proc/sys/kernel/osrelease", kernel),
            ("sys/module/pcie_aspm/parameters/policy", "default [performance] powersave powersupersave"),
            ("dev/pio0", ""),
        ];
        foreach (var (path, text) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(_root.PathOf(path))!);
            _root.Write(path, text);
        }
    }

    private DeviceServer Serve(ServedDevice device)
    {
        File.Delete(_work.PathOf("socket"));
        return new DeviceServer(_work.PathOf("socket"), device);
    }

    /// <summary>Its pads are as slow as the host's definition allows, beyond the synchroniser's two cycles of 5 ns.</summary>
    private ServedDevice BareHeader(DriverGeneration generation) => ServedDevice.Of(
        new EmulatedPioDevice(new Simulation.Pio.RecordingBoard(), generation) { PadCycles = (int)Math.Round(_compiled.Rig.Host.InputDelay.Most / 5e-9) - 2 });

    /// <summary>The parts start with each run's clocks. Gain and offset reach the converter through its own pins.</summary>
    private ServedDevice WiredRig(DriverGeneration generation)
    {
        var bench = new Bench(_compiled.Rig, seed: 1);
        var device = ServedDevice.Of(new EmulatedPioDevice(bench, generation));
        var request = ScanRun.RequestFor(_compiled.Program, -_compiled.Program.Frame.WarmUpLines) with { Preamble = [] };
        double lux = AutomaticLamp.LuxFor(_compiled.Setup, _compiled.Program);
        return device with
        {
            Ioctl = (file, call, argument) =>
            {
                if ((PioCall)(call & 0xFF) == PioCall.EnableSync)
                {
                    bench.Prepare(_compiled.Setup, request, _scene, lux);
                }

                return device.Ioctl(file, call, argument);
            },
        };
    }

    private void AssertSelfTestPasses()
    {
        var run = Shell.Succeed([.. Tool, "doctor", Rig, "--exposure", Exposure, "--self-test", "--yes", "--json"]);

        // An old kernel is warned of, and real-time priority depends on who runs the tests.
        var checks = run.Json["checks"]!.AsArray().Where(check => (string?)check!["name"] is not ("kernel" or "real time")).ToList();
        Assert.All(checks, check => Assert.True((string?)check!["status"] == "ok", check.ToJsonString()));
        Assert.Equal(["round trip", "link", "bursts", "lines"], checks.TakeLast(4).Select(check => (string?)check!["name"]));
    }

    /// <summary>Works the lamp when the tool asks. It asks only on a terminal, which <c>script</c> provides.</summary>
    private void Calibrate()
    {
        string command = string.Join(' ', Tool.Concat(["calibrate", Rig, "-o", _work.PathOf("calibration.json")]).Select(word => $"'{word}'"));
        using var tool = Shell.Start("TERM=dumb", "SHELL=/bin/sh", "script", "--quiet", "--return", "--command", $"env {command}", "/dev/null");
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        using var giveUp = patience.Token.Register(() => tool.Kill(entireProcessTree: true));
        var said = new StringBuilder();
        for (int character; (character = tool.StandardOutput.Read()) >= 0;)
        {
            string text = said.Append((char)character).ToString();
            if (text.EndsWith("press Enter. ", StringComparison.Ordinal))
            {
                _scene = text.EndsWith("lamp off, then press Enter. ", StringComparison.Ordinal) ? UniformPicture.Black : UniformPicture.White;
                tool.StandardInput.WriteLine();
            }
        }

        tool.WaitForExit();
        Assert.True(tool.ExitCode == 0, said.ToString());
    }

    private void AssertPageIsScanned()
    {
        var format = _compiled.Program.Format;
        _scene = new BlockPicture(format.Width, 100_000);

        var run = Shell.Succeed(
            [.. Tool, "scan", Rig, "--calibration", _work.PathOf("calibration.json"), "--lines", $"{Rows}", "-o", _work.PathOf("page.tif"), "--json"]);

        Assert.Empty(Assert.IsType<JsonArray>(run.Json["lostLines"]));
        Assert.Empty(Assert.IsType<JsonArray>(run.Json["lateLines"]));

        // Loaded as linear, the file gives its sRGB values as they are. A line that is 5% too bright would be off by 0.01 on average.
        var page = Picture.Load(_work.PathOf("page.tif"), linear: true);
        Assert.Equal((format.Width, Rows), (page.Width, page.Height));
        float[] rgb = new float[3 * format.Width];
        for (int row = 0; row < Rows; row++)
        {
            page.ReadRow(row, rgb);
            double error = Enumerable.Range(0, rgb.Length).Average(i => Math.Abs(rgb[i] - BlockPicture.Expected(i / 3, row, format.Channels[i % 3])));
            Assert.InRange(error, 0, 0.01);
        }
    }
}
