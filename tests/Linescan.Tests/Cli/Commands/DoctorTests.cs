using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Linescan.Cli;
using Linescan.Cli.Doctor;
using Linescan.Cli.Interaction;
using Linescan.RaspberryPi.Kernel;
using Linescan.Simulation.Kernel;
using Linescan.Tests.Simulation.Kernel;
using Linescan.Tests.Simulation.Pio;
using Linescan.Tests.Support;

namespace Linescan.Tests.Cli.Commands;

public sealed class DoctorTests : IDisposable
{
    private const string Pi4 = "Raspberry Pi 4 Model B Rev 1.4\0", Model = "proc/device-tree/model", Config = "boot/firmware/config.txt";

    private readonly TemporaryFolder _root = new();
    private readonly RecordingBoard _board = new();
    private readonly EmulatedPioDevice _device;
    private Computer _computer;

    public DoctorTests()
    {
        _device = new EmulatedPioDevice(_board);
        _computer = new Computer { Root = _root.Path, Kernel = () => _device, CanReadAndWrite = _ => true };
        Put(Model, "Raspberry Pi 5 Model B Rev 1.0\0");
        Put("proc/sys/kernel/osrelease", "6.18.50+rpt-rpi-2712\n");
        Put("sys/module/spidev/parameters/bufsiz", "65536\n");
        Put(Config, "[pi4]\ncore_freq_min=500 # for SPI\n[pi3]\ncore_freq=250\n");
        Array.ForEach(["dev/pio0", "dev/spidev0.0", "dev/gpiomem", "dev/gpiomem0"], device => Put(device, ""));
    }

    public void Dispose() => _root.Dispose();

    [Fact]
    public void A_rig_narrows_the_checks_to_its_host()
    {
        Assert.Equal(["board", "kernel", "/dev/pio0", "/dev/pio0 access", "helper"], Checks(0, "tcd1304-pi5").Keys);
        Assert.Contains("/dev/gpiomem0", Checks(0).Keys);
        Put(Model, Pi4);
        Assert.Equal(["board", "kernel", "/dev/spidev0.0", "/dev/spidev0.0 access", "spidev buffer", "core clock", "helper"], Checks(0, "tcd1304-pi4").Keys);
    }

    [Theory]
    [InlineData("pi5", Model, Pi4, "board", "Raspberry Pi 5")]
    [InlineData("pi5", "proc/sys/kernel/osrelease", "6.1.21-v8+", "kernel", "apt full-upgrade")]
    [InlineData("pi5", "dev/pio0", null, "/dev/pio0", "rpi-eeprom-update")]
    [InlineData("pi4", "dev/spidev0.0", null, "/dev/spidev0.0", "dtparam=spi=on")]
    [InlineData("pi4", "sys/module/spidev/parameters/bufsiz", "4096", "spidev buffer", "spidev.bufsiz=65536")]
    [InlineData("pi4", Config, "#core_freq_min=500\n[pi3]\ncore_freq_min=500", "core clock", @"core_freq=500\ncore_freq_min=500")]
    public void Each_fault_comes_alone_and_with_its_cure(string board, string file, string? text, string name, string cure)
    {
        Put(Model, board == "pi4" ? Pi4 : "Raspberry Pi Compute Module 5 Rev 1.0");
        Put(file, text);

        var fault = Assert.Single(Checks(1, $"tcd1304-{board}"), check => check.Value.Status == "fault");

        Assert.Equal(name, fault.Key);
        Assert.Contains(cure, fault.Value.Cure);
    }

    [Fact]
    public void A_forbidden_device_keeps_the_self_test_from_running()
    {
        _computer = _computer with { CanReadAndWrite = _ => false };

        var run = Run(null, "tcd1304-pi5", "--self-test", "--yes");

        Assert.Equal((1, 0L), (run.Status, _device.Calls));
        Assert.Contains("sudo usermod -aG gpio $USER", run.Output);
    }

    [Theory]
    [InlineData(null, 2, false)]
    [InlineData("\n", 1, false)]
    [InlineData("y\n", 0, true)]
    public void No_pin_is_driven_without_consent(string? answer, int status, bool driven)
    {
        var run = Run(answer, "s11639-pi5", "--self-test");

        Assert.Equal((status, driven), (run.Status, _board.Edges.Count > 0));
        Assert.Contains("drives GPIO 5, 6, 13,", run.Log);
    }

    [Theory]
    [InlineData("tcd1304-pi5")]
    [InlineData("ilx724ka-pi5")]
    [InlineData("tcd2964bfg-pi5")]
    public void The_self_test_sees_every_clock_toggle_and_saves_its_report(string rig)
    {
        var checks = Checks(0, rig, "--self-test", "--yes", "-o", _root.PathOf("report.json"));

        var pins = TestRigs.Compile(rig).Program.Pins;
        Assert.Equal(uint.PopCount(pins.Outputs), (uint)checks.Keys.Count(name => name.StartsWith("GPIO", StringComparison.Ordinal)));
        Assert.InRange(checks.Values.Count(check => check.Found.StartsWith("toggles; 0 of", StringComparison.Ordinal)), 5, 28);
        Assert.StartsWith("50.0 MB/s of 50.0 offered, 0 breaks", checks["link"].Found);
        Assert.Equal(checks.Count, JsonNode.Parse(File.ReadAllText(_root.PathOf("report.json")))!["checks"]!.AsArray().Count);
        Assert.Equal(pins.Idle, _board.Levels);
    }

    [Theory]
    [InlineData(16, 2, "stays low")]
    [InlineData(17, 3, "stays high")]
    [InlineData(23, 1, "toggles")]
    public void The_self_test_names_a_stuck_or_inverted_pin(uint gpio, uint padOverride, string found)
    {
        const uint SetOutputOverride = 0x40046635;
        using (var file = new RawFile(_device))
        {
            Assert.Equal(0, file.Call(SetOutputOverride, gpio | (padOverride << 16)));
        }

        var fault = Assert.Single(Checks(1, "tcd1304-pi5", "--self-test", "--yes"), check => check.Value.Status == "fault");

        Assert.Equal($"GPIO {gpio}", fault.Key);
        Assert.StartsWith(found, fault.Value.Found);
    }

    [Fact]
    public void The_self_test_measures_a_link_that_is_too_slow()
    {
        Enumerable.Range(1, 100).ToList().ForEach(chunk => _device.Faults.LinkOutages[chunk] = TimeSpan.FromMilliseconds(180));

        // 20 ms of data in every 200 ms.
        var link = Checks(1, "s11639-pi5", "--self-test", "--yes")["link"];

        Assert.Equal("fault", link.Status);
        Assert.StartsWith("5.0 MB/s", link.Found);
    }

    [Theory]
    [InlineData(true, 8, "ok", "ok")]
    [InlineData(false, 8, "fault", "ok")]
    [InlineData(true, 9, "ok", "warning")]
    public void The_self_test_of_an_spi_rig_needs_its_jumper(bool jumper, int clocksPerByte, string loopback, string link)
    {
        Put(Model, Pi4);
        _computer = _computer with { Kernel = () => new Spidev(jumper, clocksPerByte) };

        var checks = Checks(jumper ? 0 : 1, "tcd1304-pi4", "--self-test", "--yes");

        Assert.Equal((loopback, link), (checks["loopback"].Status, checks["link"].Status));
    }

    private void Put(string path, string? text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(_root.PathOf(path))!);
        File.Delete(_root.PathOf(path));
        if (text is not null)
        {
            _root.Write(path, text);
        }
    }

    private ToolRun Run(string? keys, params string[] arguments)
    {
        using StringWriter output = new(), log = new();
        int status = Tool.Run(["doctor", .. arguments], new Terminal(output, log, keys is null ? null : new StringReader(keys), default), _computer);
        return new ToolRun(status, output.ToString(), log.ToString());
    }

    private Dictionary<string, (string Status, string Found, string? Cure)> Checks(int status, params string[] arguments)
    {
        var run = Run(null, [.. arguments, "--json"]);
        Assert.True(run.Status == status, run.Output + run.Log);
        return run.Json["checks"]!.AsArray().ToDictionary(check => (string)check!["name"]!, check => ((string)check!["status"]!, (string)check["found"]!, (string?)check["cure"]));
    }

    /// <summary>A bus with nothing on it but, perhaps, a jumper.</summary>
    private sealed unsafe class Spidev(bool jumper, int clocksPerByte) : IPioKernel
    {
        [ThreadStatic]
        private static Spidev? s_open;

        public delegate* unmanaged<int, nuint, void*, int> Ioctl => &Answer;

        public long Nanoseconds { get; private set; }

        public bool HasVirtualTime => true;

        public nuint CurrentThread => 0;

        public int Open(string path)
        {
            s_open = this;
            return path == "/dev/spidev0.0" ? 3 : -2;
        }

        public void Close(int descriptor) => s_open = null;

        public void Interrupt(int descriptor, nuint thread) => throw new NotSupportedException();

        public void RethrowCause() => throw new NotSupportedException();

        [UnmanagedCallersOnly]
        private static int Answer(int descriptor, nuint request, void* argument) => request == 0x40206B00 ? s_open!.Transfer((byte*)argument) : 0;

        private int Transfer(byte* transfer)
        {
            int length = *(int*)(transfer + 16);
            new Span<byte>(*(byte**)transfer, jumper ? length : 0).CopyTo(new Span<byte>(*(byte**)(transfer + 8), length));
            Nanoseconds += 1_000_000_000L * clocksPerByte * length / *(int*)(transfer + 20);
            return length;
        }
    }
}
