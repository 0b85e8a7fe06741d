using Linescan.Cli;
using Linescan.Cli.Doctor;
using Linescan.Cli.Interaction;
using Linescan.Imaging;
using Linescan.Tests.Support;

namespace Linescan.Tests.Cli.Arguments;

public sealed class OverwritingTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public OverwritingTests()
    {
        _folder.Write("Base.sensor.json", """{ "formatVersion": 1, "extends": "TCD1304" }""");
        _folder.Write("Own.sensor.json", """{ "formatVersion": 1, "extends": "Base" }""");
        _folder.Write("base.rig.json", TestRigs.Extending("tcd1304-pi5", "\"sensor\": \"Own\""));
        _folder.Write("my.rig.json", TestRigs.Extending("base", ""));
        foreach (
            string name in new[]
            {
                "cal.json",
                "page.lsr",
                "scene.png",
                "frames.txt",
                "dark.txt",
                "water.txt",
                "scale.json",
            }
        )
        {
            _folder.Write(name, "The command must stop before it reads this.");
        }
    }

    public void Dispose() => _folder.Dispose();

    // A word with a point is a file in the folder. OUT stands for the output, which is one of the command's inputs.
    [SkippableTheory]
    [InlineData(
        "calibrate my.rig.json --simulate -o OUT.json",
        "my.rig.json base.rig.json Own.sensor.json Base.sensor.json"
    )]
    [InlineData(
        "record my.rig.json --simulate scene.png --calibration cal.json -o OUT.lsr",
        "my.rig.json Base.sensor.json scene.png cal.json"
    )]
    [InlineData(
        "scan my.rig.json --simulate scene.png --calibration cal.json -o OUT.png",
        "my.rig.json Own.sensor.json scene.png cal.json"
    )]
    [InlineData("process page.lsr --calibration cal.json -o OUT.png", "page.lsr cal.json")]
    [InlineData("timing my.rig.json -o OUT.vcd", "my.rig.json Own.sensor.json")]
    [InlineData("characterize my.rig.json --simulate -o OUT.html", "my.rig.json Own.sensor.json")]
    [InlineData("doctor my.rig.json -o OUT.json", "my.rig.json base.rig.json")]
    [InlineData(
        "spectrum frames.txt --dark dark.txt --reference water.txt --wavelengths scale.json -o OUT.csv",
        "frames.txt dark.txt water.txt scale.json"
    )]
    [InlineData(
        "spectrum frames.txt --sensor Own.sensor.json --lamp neon --save-wavelengths OUT.json",
        "frames.txt Own.sensor.json Base.sensor.json"
    )]
    [InlineData("spectrum my.rig.json --simulate scene.png -o OUT.csv", "my.rig.json Base.sensor.json scene.png")]
    public void No_command_replaces_an_input_by_any_name(string command, string inputs)
    {
        Shell.Need("ln");
        string[] words = command.Split(' ');
        foreach (string input in inputs.Split(' ').Select(_folder.PathOf))
        {
            string extension = Path.GetExtension(words[^1]),
                symbolic = _folder.PathOf("symbolic" + extension),
                hard = _folder.PathOf("hard" + extension);
            Shell.Succeed("ln", "-sf", input, symbolic);
            Shell.Succeed("ln", "-f", input, hard);
            var before = Contents();
            foreach (string output in words[0] == "timing" ? [symbolic, hard] : new[] { input, symbolic, hard })
            {
                var run = ToolRun.Of([
                    .. words[..^1].Select(word => word.Contains('.') ? _folder.PathOf(word) : word),
                    output,
                ]);
                Assert.Equal(2, run.Status);
                Assert.Contains("an input of this command", Assert.Single(run.LogLines));
                Assert.Equal(before, Contents());
            }
        }
    }

    [Fact]
    public void Two_outputs_may_not_meet_in_a_file_that_does_not_exist_yet()
    {
        File.CreateSymbolicLink(_folder.PathOf("link.svg"), "new.csv");
        var run = ToolRun.Of(
            "spectrum",
            "tcd1304-pi5",
            "--simulate",
            "-o",
            _folder.PathOf("new.csv"),
            "--plot",
            _folder.PathOf("link.svg")
        );
        Assert.Equal((2, false), (run.Status, File.Exists(_folder.PathOf("new.csv"))));
    }

    [Fact]
    public void The_doctor_does_not_replace_the_boot_settings_that_it_reads()
    {
        Directory.CreateDirectory(_folder.PathOf("boot"));
        string settings = _folder.Write("boot/config.txt", "core_freq=500");
        var terminal = new Terminal(TextWriter.Null, TextWriter.Null, null, CancellationToken.None);
        int status = Tool.Run(["doctor", "-o", settings], terminal, new Computer { Root = _folder.Path });
        Assert.Equal((2, "core_freq=500"), (status, File.ReadAllText(settings)));
    }

    [Fact]
    public void A_file_that_is_no_input_is_replaced()
    {
        string unused = _folder.Write("Unused.sensor.json", "old");
        Assert.Equal(0, ToolRun.Of("calibrate", _folder.PathOf("my.rig.json"), "--simulate", "-o", unused).Status);
        Assert.NotNull(Calibration.Load(unused).Conditions);
    }

    private List<string> Contents() =>
        [.. Directory.GetFiles(_folder.Path).Order().Select(file => file + File.ReadAllText(file))];
}
