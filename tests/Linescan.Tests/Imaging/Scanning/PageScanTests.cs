using Linescan.Imaging;
using Linescan.Tests.Support;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace Linescan.Tests.Imaging.Scanning;

public sealed class PageScanTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_saved_scan_is_aligned_and_encoded_and_its_lost_line_keeps_its_place()
    {
        var done = new List<int>();
        var report = PageScan.Save(
            FaultySource(),
            Calibration.BlackLevelOnly,
            5,
            _folder.PathOf("a.tif"),
            progress: new Listener(done.Add)
        );
        using var image = Image.Load<Rgb48>(_folder.PathOf("a.tif"));

        // Near black, sRGB multiplies by 12.92.
        Rgb48[] expected =
        [
            new(323, 646, 0),
            new(646, 0, 1292),
            new(0, 1292, 1615),
            new(1292, 1615, 1938),
            new(1615, 1938, 2261),
        ];
        Assert.Equal(expected, Enumerable.Range(0, image.Height).Select(y => image[0, y]));
        Assert.Equal([2], report.LostLines);
        Assert.Equal([6], report.LateLines);
        Assert.False(report.IsClean);
        Assert.Equal([1, 2, 3, 4, 5], done);
        Assert.Equal(300, image.Metadata.HorizontalResolution);
    }

    [Fact]
    public void A_row_has_the_worst_status_of_its_lines()
    {
        var rows = PageScan
            .ReadRows(FaultySource(), Calibration.BlackLevelOnly, 5, new() { Linear = true })
            .Select(row => (row.Number, row.Status, (int)row.Samples.Span[0]));
        Assert.Equal(
            [
                (0, LineStatus.Lost, 25),
                (1, LineStatus.Lost, 50),
                (2, LineStatus.Lost, 0),
                (3, LineStatus.Good, 100),
                (4, LineStatus.Late, 125),
            ],
            rows
        );
    }

    [Theory]
    [InlineData("a.tif")]
    [InlineData("a.png")]
    public void A_cancelled_scan_leaves_the_old_file(string name)
    {
        var path = _folder.Write(name, "old");
        using var stop = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() =>
            PageScan.Save(
                FaultySource(),
                Calibration.BlackLevelOnly,
                5,
                path,
                progress: new Listener(_ => stop.Cancel()),
                cancellation: stop.Token
            )
        );
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Path))));
    }

    [Theory]
    [InlineData("a.tif", 8)]
    [InlineData("a.png", 2.5)]
    public void Nothing_is_allocated_per_line(string name, double spacing)
    {
        var source = new ScriptedSource(
            Formats.Rgb(701, spacing),
            new ScriptedLine([.. Enumerable.Repeat<ushort>(9000, 2103)], [0, 0, 0])
        );
        var allocated = new long[401];
        PageScan.Save(
            source,
            Calibration.FromWhite(source.Average()),
            400,
            _folder.PathOf(name),
            progress: new Listener(rows => allocated[rows] = GC.GetAllocatedBytesForCurrentThread())
        );
        Assert.Equal(0, allocated[400] - allocated[200]);
    }

    /// <summary>Line n reads 25 (n + 1) in each colour.</summary>
    private static ScriptedSource FaultySource() =>
        new(
            Formats.Rgb(1, 1),
            [
                .. Enumerable
                    .Range(0, 7)
                    .Select(n => new ScriptedLine(
                        [.. Enumerable.Repeat((ushort)(25 * (n + 1)), 3)],
                        [0, 0, 0],
                        n switch
                        {
                            2 => LineStatus.Lost,
                            6 => LineStatus.Late,
                            _ => LineStatus.Good,
                        }
                    )),
            ]
        );

    private sealed class Listener(Action<int> report) : IProgress<int>
    {
        public void Report(int value) => report(value);
    }
}
