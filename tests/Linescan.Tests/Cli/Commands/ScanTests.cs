using Linescan.Imaging;
using Linescan.Tests.Support;

namespace Linescan.Tests.Cli.Commands;

public sealed class ScanTests : IDisposable
{
    private const int Width = 2700,
        Height = 12;

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("out.tif", false)]
    [InlineData("out.png", true)]
    public void A_picture_comes_back_and_the_same_seed_gives_the_same_bytes(string name, bool linear)
    {
        string original = _folder.PathOf("in.png"),
            output = _folder.PathOf(name);
        ImageFile
            .Create(original)
            .Write(
                new ImageLayout(Width, Height, 3, null, false),
                Enumerable
                    .Range(0, Height)
                    .Select(row =>
                        (ReadOnlyMemory<ushort>)
                            Enumerable
                                .Range(0, 3 * Width)
                                .Select(i => (ushort)(65535 * BlockPicture.Encoded(i / 3, row, i % 3)))
                                .ToArray()
                    )
            );
        byte[] Scan(string seed)
        {
            var run = ToolRun.Of([
                "scan",
                "ilx724ka-pi5",
                "--simulate",
                original,
                "-o",
                output,
                "--seed",
                seed,
                .. linear ? ["--linear"] : Array.Empty<string>(),
            ]);
            Assert.True(run.Status == 0, run.Log);
            return File.ReadAllBytes(output);
        }

        Assert.NotEqual(Scan("8"), Scan("7"));
        Assert.Equal(File.ReadAllBytes(output), Scan("7"));
        var scanned = Picture.Load(output, linear: true);
        var values = new float[3 * Width];
        Assert.Equal((Width, Height), (scanned.Width, scanned.Height));
        for (int row = 0; row < Height; row++)
        {
            scanned.ReadRow(row, values);
            Assert.InRange(
                -10
                    * Math.Log10(
                        values
                            .Select((value, i) => Math.Pow(value - BlockPicture.Encoded(i / 3, row, i % 3), 2))
                            .Average()
                    ),
                40,
                100
            );
        }
    }

    [Theory]
    [InlineData("missing.rig.json", null, "missing.rig.json(1,1): error LS1002: The file cannot be read")]
    [InlineData(
        "broken.rig.json",
        "{\n  \"sensor\" \"ILX724KA\"",
        "broken.rig.json(2,12): error LS1001: Broken JSON: expected ':'"
    )]
    [InlineData(
        "part.rig.json",
        """{ "formatVersion": 1, "extends": "ilx724ka-pi5", "sensor": "ILX742KA" }""",
        "(1,60): error LS1006: sensor: Unknown sensor 'ILX742KA'. Did you mean 'ILX724KA'?"
    )]
    public void A_bad_rig_gets_one_line(string name, string? json, string expected) =>
        AssertFailsWith(
            expected,
            "scan",
            json is null ? _folder.PathOf(name) : _folder.Write(name, json),
            "--simulate",
            "-o",
            _folder.PathOf("out.tif")
        );

    [Theory]
    [InlineData("tdi-on-bit-clamp", true)]
    [InlineData("tdi-off-bit-clamp", false)]
    public void Scanning_against_the_direction_of_summed_rows_warns(string mode, bool warns)
    {
        using var folder = new TemporaryFolder();
        var run = ToolRun.Of(
            "scan",
            "tcd2723bfg-pi5",
            "--mode",
            mode,
            "--simulate",
            "--reverse",
            "--lines",
            "1",
            "-o",
            folder.PathOf("a.png")
        );
        Assert.Equal(warns, run.LogLines.Any(line => line.Contains("--reverse blurs", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_misspelt_built_in_rig_gets_the_nearest() =>
        AssertFailsWith(
            "Did you mean 'ilx724ka-pi5'?",
            "scan",
            "ilx724-pi5",
            "--simulate",
            "-o",
            _folder.PathOf("out.tif")
        );

    [Fact]
    public void An_unwritable_output_gets_one_line()
    {
        AssertFailsWith("nowhere", "scan", "ilx724ka-pi5", "--simulate", "-o", _folder.PathOf("nowhere/out.tif"));
        AssertFailsWith("nowhere", "timing", "ilx724ka-pi5", "-o", _folder.PathOf("nowhere/out.vcd"));
    }

    [SkippableFact]
    public void A_computer_that_is_no_pi_gets_one_line()
    {
        Skip.If(File.Exists("/dev/pio0"), "This computer has a PIO block.");
        AssertFailsWith("pio0", "scan", "ilx724ka-pi5", "-o", _folder.PathOf("out.tif"));
    }

    [Fact]
    public void A_failed_or_cancelled_scan_leaves_the_old_output_alone()
    {
        string output = _folder.Write("out.tif", "the last scan");
        AssertFailsWith(
            "missing.png",
            "scan",
            "ilx724ka-pi5",
            "--simulate",
            _folder.PathOf("missing.png"),
            "-o",
            output
        );
        using var soon = new CancellationTokenSource(TimeSpan.FromMilliseconds(500));
        var run = ToolRun.Until(soon.Token, "scan", "ilx724ka-pi5", "--simulate", "--lines", "100000", "-o", output);
        Assert.Equal((1, "linescan: Cancelled."), (run.Status, run.LogLines[^1]));
        Assert.Equal("the last scan", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Path))));
    }

    private static void AssertFailsWith(string expected, params string[] arguments)
    {
        var run = ToolRun.Of(arguments);
        Assert.Equal(1, run.Status);
        Assert.Contains(expected, Assert.Single(run.LogLines), StringComparison.Ordinal);
    }
}
