using System.Text;
using Linescan.Imaging;
using Linescan.Tests.Compiler.Json;
using Linescan.Tests.Support;

namespace Linescan.Tests.Cli.Commands;

public sealed class CalibrateTests(CalibrateTests.Saved saved) : IClassFixture<CalibrateTests.Saved>
{
    private const string Rig = "ilx511-pi5";

    [Fact]
    public void A_scan_takes_the_saved_settings_and_gives_white_as_white()
    {
        string white = saved.Folder.PathOf("white.png"),
            output = saved.Folder.PathOf("out.tif");
        ImageFile.Create(white).Write(new ImageLayout(1, 1, 1), [new ushort[] { 60000 }]);
        Assert.Equal(
            0,
            ToolRun
                .Of("calibrate", TestRigs.Flatbed, "--simulate", "--gray", "-o", saved.Folder.PathOf("flatbed.json"))
                .Status
        );
        var run = ToolRun.Of(
            "scan",
            TestRigs.Flatbed,
            "--simulate",
            white,
            "--calibration",
            saved.Folder.PathOf("flatbed.json"),
            "-o",
            output
        );
        float[] row = new float[3 * 2700];
        Assert.True(run.Status == 0, run.Log);
        Picture.Load(output, linear: true).ReadRow(0, row);
        Assert.All(row, value => Assert.Equal(60000 / 65535.0, value, 0.003));
    }

    [Theory]
    [InlineData("made with sensor ILX511, not TCD1304", "tcd1304-pi5")]
    [InlineData("made with converter AD9226, not AD7476A", "ilx511-pi4")]
    [InlineData("made with mode sample-and-hold, not no-sample-and-hold", Rig, "--mode", "no-sample-and-hold")]
    [InlineData("made with an exposure of 2.3 ms, not 9 ms", Rig, "--exposure", "9ms")]
    public void A_calibration_that_does_not_fit_is_refused_with_the_reason(string reason, params string[] rig)
    {
        var run = ToolRun.Of([
            "scan",
            .. rig,
            "--simulate",
            "--calibration",
            saved.Path,
            "-o",
            saved.Folder.PathOf("never.tif"),
        ]);
        Assert.Equal(1, run.Status);
        Assert.Contains(reason, run.LogLines[^1]);
    }

    [Fact]
    public void A_file_that_an_editor_saved_again_loads()
    {
        string path = saved.Folder.PathOf("utf16.json");
        File.WriteAllText(path, File.ReadAllText(saved.Path).ReplaceLineEndings("\r\n"), Encoding.Unicode);
        Assert.Equal(0.0023, Calibration.Load(path).Conditions!.Channels[0].ExposureSeconds, 1e-6);
    }

    [Theory]
    [InlineData("\"formatVersion\": 1", "\"formatVersion\": 2", "format version is 2")]
    [InlineData("\"formatVersion\": 1,", "", "states no format version")]
    [InlineData("\"width\": 2048", "\"width\": 2047", "segments do not make up a line")]
    [InlineData("\"badSamples\": []", "\"badSamples\": [2048]", "outside the line")]
    [InlineData("\"mode\":", "\"mode\"", "broken at line 7")]
    public void A_spoilt_file_is_refused_with_the_cause(string before, string after, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<LinescanException>(() =>
                    Calibration.Load(
                        saved.Folder.Write("spoilt.json", File.ReadAllText(saved.Path).Replace(before, after))
                    )
                )
                .Message
        );

    [Fact]
    public void Mutated_files_load_or_are_refused()
    {
        var (text, random) = (File.ReadAllText(saved.Path), new Random(5));
        int tables = text.IndexOf("\"dark\"", StringComparison.Ordinal);
        for (int round = 0; round < 500; round++)
        {
            string path = saved.Folder.Write(
                "mutant.json",
                TextMutator.Mutate(text[..tables], random) + text[tables..]
            );
            Assert.True(
                Xunit.Record.Exception(() => Calibration.Load(path)) is null or LinescanException,
                File.ReadAllText(path)[..tables]
            );
        }
    }

    [Fact]
    public void Diagnose_tells_darkness_from_a_picture()
    {
        string black = saved.Folder.PathOf("black.png");
        ImageFile.Create(black).Write(new ImageLayout(1, 1, 1), [new ushort[1]]);
        var dark = ToolRun.Of("diagnose", Rig, "--simulate", black, "--json");
        Assert.Equal(
            (1, "Dark", 0),
            (dark.Status, (string)dark.Json["symptom"]!, ToolRun.Of("diagnose", Rig, "--simulate").Status)
        );
    }

    public sealed class Saved : IDisposable
    {
        public Saved() =>
            Assert.Equal(0, ToolRun.Of("calibrate", Rig, "--simulate", "--exposure", "2.3ms", "-o", Path).Status);

        public string Path => Folder.PathOf("saved.json");

        internal TemporaryFolder Folder { get; } = new();

        public void Dispose() => Folder.Dispose();
    }
}
