using System.Globalization;
using System.IO.Compression;
using System.Runtime.InteropServices;
using Linescan.Imaging;
using Linescan.Tests.Support;

namespace Linescan.Tests.Imaging.Characterizing;

public class PhotonTransferTests
{
    // The expected values are those of the standard's reference implementation, as the data's README gives them.
    [SkippableFact]
    public void A_real_ccd_gives_the_reference_gain_and_linearity()
    {
        const int Pixels = 640 * 24;
        string folder = Repository.PathOf("../shared/data/emva1288-ccd");
        Skip.IfNot(Directory.Exists(folder), "The EMVA 1288 reference set is not beside the checkout.");
        using var bytes = new MemoryStream();
        using (
            var packed = new GZipStream(
                File.OpenRead(Path.Combine(folder, "frames-640x24-u16le.bin.gz")),
                CompressionMode.Decompress
            )
        )
        {
            packed.CopyTo(bytes);
        }

        static int Whole(string text) => int.Parse(text, CultureInfo.InvariantCulture);
        ReadOnlySpan<ushort> Frame(string[] row) =>
            MemoryMarshal.Cast<byte, ushort>(bytes.GetBuffer().AsSpan(2 * Pixels * Whole(row[0]), 2 * Pixels));
        var pairs = File.ReadLines(Path.Combine(folder, "index.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .GroupBy(row => row[1])
            .Select(rows => rows.ToList())
            .Where(rows => rows.Count == 2)
            .ToList();
        var series = new PhotonTransfer();
        foreach (var bright in pairs.Where(pair => pair[0][2] == "bright"))
        {
            var dark = pairs.Single(pair => pair[0][2] == "dark" && pair[0][3] == bright[0][3]);
            series.Add(
                double.Parse(bright[0][4], CultureInfo.InvariantCulture),
                Frame(bright[0]),
                Frame(bright[1]),
                Frame(dark[0]),
                Frame(dark[1])
            );
        }

        var fit = series.Fit();
        Assert.Equal(0.28149, fit.Gain, 0.00001);
        Assert.Equal(-0.00676, fit.MinLinearityError, 0.00001);
        Assert.Equal(0.00504, fit.MaxLinearityError, 0.00001);
    }

    // Frames that differ by ±2d have a variance of 2d². The dark has d = 1, so each step's variance is 2d² - 2, a tenth
    // of its signal.
    [Fact]
    public void A_hand_made_series_gives_its_gain_whatever_the_order_the_pattern_and_the_flicker()
    {
        var series = new PhotonTransfer();
        foreach (
            var (exposure, signal, d) in new[] { (30, 300, 4), (6, 60, 2), (99, 490, 1), (48, 480, 5), (16, 160, 3) }
        )
        {
            ushort Code(int above) => (ushort)(100 + signal + above);
            series.Add(
                exposure,
                [Code(7 + d + 3), Code(-7 - d + 3)],
                [Code(7 - d - 3), Code(-7 + d - 3)],
                [101, 99],
                [99, 101]
            );
        }

        var fit = series.Fit();
        Assert.Equal(0.1, fit.Gain, 12);
        Assert.Equal(480, fit.Saturation);
        Assert.Equal(0, fit.MaxLinearityError - fit.MinLinearityError, 12);
    }

    [Fact]
    public void Too_little_or_unequal_input_is_refused()
    {
        var series = new PhotonTransfer();
        Assert.Throws<LinescanException>(series.Fit);
        Assert.Throws<ArgumentException>(() => series.Add(1, [1, 2], [1, 2], [1, 2], [1]));
        Assert.Throws<ArgumentOutOfRangeException>(() => series.Add(double.NaN, [1, 2], [1, 2], [1, 2], [1, 2]));
    }
}
