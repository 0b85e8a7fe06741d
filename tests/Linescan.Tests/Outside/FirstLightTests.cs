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

/// <summary>
/// What a new user does on a Pi 5, with the published tool and no --simulate, on each generation of the kernel's
/// driver.
/// </summary>
[Collection(nameof(PublishedTool))]
public sealed class FirstLightTests(PublishedTool published) : IDisposable
{
    // The page fits in the host's ring, so a busy computer cannot make the tool lose lines.
    private const double PageSeconds = 0.3;

    private readonly TemporaryFolder _work = new(),
        _root = new();
    private string _rig = "",
        _exposure = "";
    private CompiledRig _compiled = null!;
    private volatile IPicture _scene = UniformPicture.Black;

    private string[] Tool =>
        [
            $"LD_PRELOAD={_work.PathOf("preload.so")}",
            $"LINESCAN_DEVICE_SOCKET={_work.PathOf("socket")}",
            $"LINESCAN_ROOT={_root.Path}",
            Shell.Dotnet,
            published.Assembly,
        ];

    public void Dispose()
    {
        _work.Dispose();
        _root.Dispose();
    }

    // The lamp is set so that calibration should choose about the given exposure.
    // The ILX724KA has a shutter, and the ILX511 none.
    [SkippableTheory]
    [InlineData("Old", TestRigs.Flatbed, "2 ms")]
    [InlineData("OneShot", TestRigs.Flatbed, "2 ms")]
    [InlineData("Cyclic", TestRigs.Flatbed, "2 ms")]
    [InlineData("Old", "ilx511-pi5", "5 ms")]
    [InlineData("OneShot", "ilx511-pi5", "5 ms")]
    public void The_tool_passes_its_self_test_calibrates_and_scans_a_page(string name, string rig, string exposure)
    {
        (_rig, _exposure, _compiled) = (rig, exposure, TestRigs.Compile(rig, $"\"exposure\": \"{exposure}\""));
        Shell.Need("script");
        Shell.Compile(
            "-O1",
            "-shared",
            "-fPIC",
            Repository.PathOf("tests/outside/preload.c"),
            "-ldl",
            "-o",
            _work.PathOf("preload.so")
        );
        DescribeBoard(kernel: name == "Cyclic" ? "6.18.50+rpt-rpi-2712" : "6.12.47+rpt-rpi-2712");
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

    /// <summary>
    /// Its pads are as slow as the host's definition allows, beyond the synchroniser's two cycles of 5 ns.
    /// </summary>
    private ServedDevice BareHeader(DriverGeneration generation)
    {
        var device = new EmulatedPioDevice(new Simulation.Pio.RecordingBoard(), generation);
        device.PadCycles = (int)Math.Round(_compiled.Rig.Host.InputDelay.Most / 5e-9) - 2;
        return ServedDevice.Of(device);
    }

    /// <summary>
    /// The parts start with each run's clocks. Gain and offset reach the converter through its own pins.
    /// </summary>
    private ServedDevice WiredRig(DriverGeneration generation)
    {
        var bench = new Bench(_compiled.Rig, seed: 1);
        var device = ServedDevice.Of(new EmulatedPioDevice(bench, generation));
        var request = ScanRun.RequestFor(_compiled.Program, -_compiled.Program.Frame.WarmUpLines) with
        {
            Preamble = [],
        };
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
        var run = Shell.Succeed([.. Tool, "doctor", _rig, "--exposure", _exposure, "--self-test", "--yes", "--json"]);

        // An old kernel is warned of, and real-time priority depends on who runs the tests.
        var checks = run.Json["checks"]!
            .AsArray()
            .Where(check => (string?)check!["name"] is not ("kernel" or "real time"))
            .ToList();
        Assert.All(checks, check => Assert.True((string?)check!["status"] == "ok", check.ToJsonString()));
        Assert.Equal(
            ["round trip", "link", "bursts", "lines"],
            checks.TakeLast(4).Select(check => (string?)check!["name"])
        );
    }

    /// <summary>Works the lamp when the tool asks. It asks only on a terminal, which <c>script</c> provides.</summary>
    private void Calibrate()
    {
        string[] words = [.. Tool, "calibrate", _rig, "-o", _work.PathOf("calibration.json")];
        string command = string.Join(' ', words.Select(word => $"'{word}'"));
        using var tool = Shell.Start(
            "TERM=dumb",
            "SHELL=/bin/sh",
            "script",
            "--quiet",
            "--return",
            "--command",
            $"env {command}",
            "/dev/null"
        );
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        using var giveUp = patience.Token.Register(() => tool.Kill(entireProcessTree: true));
        var said = new StringBuilder();
        for (int character; (character = tool.StandardOutput.Read()) >= 0; )
        {
            string text = said.Append((char)character).ToString();
            if (text.EndsWith("press Enter. ", StringComparison.Ordinal))
            {
                bool wantsDark = text.EndsWith("lamp off, then press Enter. ", StringComparison.Ordinal);
                _scene = wantsDark ? UniformPicture.Black : UniformPicture.White;
                tool.StandardInput.WriteLine();
            }
        }

        tool.WaitForExit();
        Assert.True(tool.ExitCode == 0, said.ToString());
    }

    private void AssertPageIsScanned()
    {
        var format = _compiled.Program.Format;
        int rows = (int)(PageSeconds / _compiled.Program.LinePeriodSeconds);
        _scene = new BlockPicture(format.Width, 100_000);

        var run = Shell.Succeed([
            .. Tool,
            "scan",
            _rig,
            "--calibration",
            _work.PathOf("calibration.json"),
            "--lines",
            $"{rows}",
            "-o",
            _work.PathOf("page.tif"),
            "--json",
        ]);

        Assert.Empty(Assert.IsType<JsonArray>(run.Json["lostLines"]));
        Assert.Empty(Assert.IsType<JsonArray>(run.Json["lateLines"]));

        // Loaded as linear, the file gives its sRGB values as they are.
        // A line that is 5% too bright would be off by 0.01 on average.
        var page = Picture.Load(_work.PathOf("page.tif"), linear: true);
        Assert.Equal((format.Width, rows), (page.Width, page.Height));
        float[] rgb = new float[3 * format.Width];
        for (int row = 0; row < rows; row++)
        {
            page.ReadRow(row, rgb);
            double Expected(int i) => BlockPicture.Expected(i / 3, row, format.Channels[i % 3 % format.Channels.Count]);
            double error = Enumerable.Range(0, rgb.Length).Average(i => Math.Abs(rgb[i] - Expected(i)));
            Assert.InRange(error, 0, 0.01);
        }
    }
}
