using Linescan.Imaging;
using Linescan.Tests.Imaging;
using Linescan.Tests.Support;

namespace Linescan.Tests.Cli.Commands;

public sealed class RecordingTests : IDisposable
{
    // 40 bytes of head, one black level and four codes.
    private const int LineBytes = 50;

    private readonly TemporaryFolder _folder = new();

    private string Raw => _folder.PathOf("page.lsr");

    private string Image => _folder.PathOf("page.tif");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_processed_recording_is_the_scan_byte_for_byte()
    {
        string[] rig = [TestRigs.Flatbed, "--simulate", "--lines", "9", "--seed", "4"],
            looks = ["--crop", "100,1,900,8", "--bin", "2", "--mirror", "--negative"];
        Assert.Equal(0, ToolRun.Of(["record", .. rig, "-o", Raw]).Status);
        Assert.Equal(0, ToolRun.Of(["scan", .. rig, .. looks, "-o", _folder.PathOf("direct.tif")]).Status);
        var run = ToolRun.Of(["process", Raw, .. looks, "-o", Image, "--json"]);
        Assert.Equal((0, 450, 4), (run.Status, (int)run.Json["width"]!, (int)run.Json["height"]!));
        Assert.Equal(File.ReadAllBytes(_folder.PathOf("direct.tif")), File.ReadAllBytes(Image));
    }

    [Fact]
    public void A_file_cut_anywhere_gives_its_whole_lines_or_one_clear_line()
    {
        byte[] whole = Record(5);
        int header = whole.Length - (5 * LineBytes);
        foreach (
            int length in Enumerable
                .Range(0, whole.Length)
                .Where(length => length % 7 == 0 || (length - header) % LineBytes is 0 or LineBytes - 1)
        )
        {
            File.WriteAllBytes(Raw, whole[..length]);
            var (run, lines) = (
                ToolRun.Of("process", Raw, "--linear", "-o", Image),
                Math.Max(0, (length - header) / LineBytes)
            );
            Assert.Equal(1, run.Status);
            Assert.Contains(
                lines == 0 ? "page.lsr" : $"holds {lines} whole lines of 5, so lines {lines} to 4 are missing",
                run.LogLines[^1]
            );
            Assert.Equal(Enumerable.Range(1, lines).Select(line => 1000 * line), lines == 0 ? [] : FirstColumn());
        }
    }

    [Fact]
    public void Lost_and_damaged_lines_keep_their_place_and_are_reported()
    {
        byte[] bytes = Record(5, lost: 1);
        bytes[^(LineBytes + 3)] ^= 1;
        File.WriteAllBytes(Raw, bytes);
        var run = ToolRun.Of("process", Raw, "--linear", "-o", Image, "--json");
        Assert.Equal((1, "[1,3]"), (run.Status, run.Json["lostLines"]!.ToJsonString()));
        Assert.Equal([1000, 0, 3000, 0, 5000], FirstColumn());
    }

    [Fact]
    public void A_later_version_is_refused_by_its_number()
    {
        byte[] bytes = Record(1);
        bytes[8] = 2;
        File.WriteAllBytes(Raw, bytes);
        Assert.Contains("format version is 2", Assert.Single(ToolRun.Of("process", Raw, "-o", Image).LogLines));
    }

    [Fact]
    public void A_failed_recording_leaves_the_old_one_and_keeps_its_own_lines()
    {
        byte[] old = Record(2);
        var failure = Assert.Throws<LinescanException>(() =>
            Recording.Save(Source(5), Calibration.BlackLevelOnly, 5, Raw, new FailingAfter(3))
        );
        using var partial = Recording.Open(Raw + ".partial");
        Assert.Contains($"The first 3 lines are kept in '{Raw}.partial'", failure.Message);
        Assert.Equal(old, File.ReadAllBytes(Raw));
        Assert.Equal((3, 5), (partial.LineCount, partial.PlannedLines));
    }

    [SkippableTheory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_killed_recorder_or_a_full_disk_costs_no_whole_line(bool kills)
    {
        Shell.Need("bash");

        // A limit on the file's size fails a write as a full disk does, in the middle of a line.
        using var recorder = Shell.Start(
            "DOTNET_EnableWriteXorExecute=0",
            "bash",
            "-c",
            $"trap '' XFSZ; ulimit -f {(kills ? "unlimited" : 300)}; exec \"$@\"",
            "-",
            Shell.Dotnet,
            typeof(Linescan.Cli.Tool).Assembly.Location,
            "record",
            "ilx511-pi5",
            "--simulate",
            "--lines",
            "1000000",
            "-o",
            Raw
        );
        if (kills)
        {
            Assert.True(
                SpinWait.SpinUntil(
                    () => File.Exists(Raw) && new FileInfo(Raw).Length > 300_000,
                    TimeSpan.FromMinutes(2)
                )
            );
            recorder.Kill();
        }

        string log = recorder.Finish().Log;
        var run = ToolRun.Of("process", Raw, "-o", Image, "--json");
        long header = 24 + BitConverter.ToInt32(File.ReadAllBytes(Raw), 12),
            lines = (new FileInfo(Raw).Length - header) / (40 + (2 * 2049));
        Assert.Equal(
            (1, lines, 1_000_000 - lines, "[]"),
            (
                run.Status,
                (long)run.Json["height"]!,
                (long)run.Json["missingLines"]!,
                run.Json["lostLines"]!.ToJsonString()
            )
        );
        Assert.True(kills || log.Contains($"The first {lines} lines are kept", StringComparison.Ordinal), log);
    }

    private static ScriptedSource Source(int lines, int lost = -1) =>
        new(
            Formats.Gray(4),
            [
                .. Enumerable
                    .Range(0, lines)
                    .Select(line => new ScriptedLine(
                        [(ushort)(1000 * (line + 1)), 0, 0, 0],
                        [0],
                        line == lost ? LineStatus.Lost : LineStatus.Good
                    )),
            ]
        );

    private byte[] Record(int lines, int lost = -1)
    {
        Recording.Save(Source(lines, lost), Calibration.BlackLevelOnly, lines, Raw);
        return File.ReadAllBytes(Raw);
    }

    private List<int> FirstColumn()
    {
        var (picture, row) = (Picture.Load(Image, linear: true), new float[12]);
        return
        [
            .. Enumerable
                .Range(0, picture.Height)
                .Select(y =>
                {
                    picture.ReadRow(y, row);
                    return (int)Math.Round(65535 * row[0]);
                }),
        ];
    }

    private sealed class FailingAfter(int lines) : IProgress<int>
    {
        public void Report(int value) =>
            _ = value < lines ? value : throw new LinescanException("The device vanished.");
    }
}
