using Linescan.Imaging;

namespace Linescan.Tests.Imaging.Finishing;

/// <summary>With 16-bit codes, a black level of 0 and no references, a linear picture is its codes.</summary>
public class FinishingTests
{
    private static readonly ImageOptions Linear = new() { Linear = true };

    [Fact]
    public void Crop_bin_and_mirror_apply_in_that_order()
    {
        var source = Source(Formats.Gray(6), 6, (line, pixel) => (100 * line) + (2 * pixel));
        Assert.Equal(
            [
                [157, 153],
                [357, 353],
            ],
            Rows(source, 6, Linear with { Crop = new Crop(1, 1, 5, 5), Binning = 2, Mirror = true })
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(50)]
    public void Mirroring_keeps_the_first_and_last_pixel_and_the_order_of_colours(int exposure) =>
        Assert.Equal(
            [
                [.. new[] { 7, 8, 9, 4, 5, 6, 1, 2, 3 }.Select(value => value * exposure)],
            ],
            Rows(Source(Formats.Rgb(3, 0), 1, (_, sample) => (sample + 1) * exposure), 1, Linear with { Mirror = true })
        );

    [Theory]
    [InlineData(7, 0, 1, 1, 1, "lies outside")]
    [InlineData(0, 3, 6, 2, 1, "lies outside")]
    [InlineData(0, 0, 6, 2, 3, "from 1 to 2")]
    public void A_frame_that_does_not_fit_is_refused(
        int left,
        int top,
        int width,
        int height,
        int binning,
        string message
    ) =>
        Assert.Contains(
            message,
            Assert
                .Throws<LinescanException>(() =>
                    Rows(
                        Source(Formats.Gray(6), 4, (_, _) => 0),
                        4,
                        Linear with
                        {
                            Crop = new Crop(left, top, width, height),
                            Binning = binning,
                        }
                    )
                )
                .Message
        );

    // Rows 4 pitches apart, at 1.6 pitches a line, are 2.5 lines apart. A bar covers lines 20 to 30 of the leading row.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Colour_edges_agree_at_a_fractional_speed_in_either_direction(bool reverse)
    {
        var source = Source(Formats.Rgb(1, 4), 60, (line, colour) =>
            line - (2.5 * (reverse ? 2 - colour : colour)) is var place
                ? 60000 * Math.Max(0, Math.Min(place + 1, 30) - Math.Max(place, 20))
                : 0
        );
        var rows = Rows(source, 50, Linear with { Speed = 1.6, Reverse = reverse });
        Assert.All([0, 1, 2], colour =>
            Assert.Equal(
                24.5,
                rows.Select((row, y) => (double)y * row[colour]).Sum() / rows.Sum(row => row[colour]),
                0.01
            )
        );
    }

    [Fact]
    public void A_staggered_sensor_with_a_gain_step_gives_a_straight_edge_and_no_ripple()
    {
        var format = Formats.Gray(8) with { Segments = [new(0, 0, 2, 4, 0), new(0, 1, 2, 4, 4)] };
        var source = Source(format, 20, (line, pixel) =>
            (line - (4 * (pixel % 2)) >= 5 ? 40000 : 10000) * (pixel % 2 == 0 ? 1 : 1.03)
        );
        Assert.All(Rows(source, 10, Linear with { BalanceOddEven = true }), (row, y) =>
            Assert.All(row, value => Assert.Equal(y >= 5 ? 40600 : 10150, value, 1.0))
        );
    }

    // At a gamma of 0.5, a quarter of the base's light means 16 times the exposure; a density of 1 means 100 times.
    [Fact]
    public void A_negative_is_inverted_by_density_above_each_colours_base()
    {
        var film = new FilmNegative
        {
            Gamma = 0.5,
            DensityRange = 1,
            Base = [0.8, 0.4, 0.2],
        };
        double[] passed = [1, 0.25, 0.1];
        int[] row = Rows(
            Source(Formats.Rgb(3, 0), 1, (_, sample) => 65535 * film.Base[sample % 3] * passed[sample / 3]),
            1,
            Linear with
            {
                Negative = film,
            }
        )[0];
        Assert.All(row, (value, sample) => Assert.Equal(new[] { 0, 15 / 99.0, 1 }[sample / 3], value / 65535.0, 0.001));
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.5)]
    [InlineData(0.9)]
    public void Rows_with_their_own_gains_and_curves_give_a_flat_gray(double level)
    {
        var format = Formats.Gray(6) with { Segments = [new(0, 0, 3, 2, 0), new(0, 1, 3, 2, 0), new(0, 2, 3, 2, 0)] };
        double[] gains = [1, 1.02, 0.98],
            gammas = [1, 1.02, 0.98];
        ScriptedSource Card(double light) =>
            Source(format, 1, (_, pixel) => 50000 * gains[pixel % 3] * Math.Pow(light, gammas[pixel % 3]));
        double Ripple(Calibration calibration) =>
            PageScan
                .ReadRows(Card(level), calibration, 1, Linear)
                .Select(row => row.Samples.ToArray())
                .Select(row => (row.Max() - row.Min()) / 65535.0)
                .Single();
        var plain = Calibration.FromWhite(Card(1).Average());
        Assert.InRange(Ripple(plain), 0.0035, 0.015);
        Assert.InRange(Ripple(plain.WithGray(Card(0.5).Average())), 0, Ripple(plain) / 2);
    }

    private static ScriptedSource Source(LineFormat format, int lines, Func<int, int, double> code) =>
        new(
            format,
            [
                .. Enumerable
                    .Range(0, lines)
                    .Select(line => new ScriptedLine(
                        [
                            .. Enumerable
                                .Range(0, format.Width * format.Channels.Count)
                                .Select(sample => (ushort)Math.Round(code(line, sample))),
                        ],
                        new ushort[format.Segments.Count]
                    )),
            ]
        );

    private static int[][] Rows(ScriptedSource source, int rows, ImageOptions options) =>
        [
            .. PageScan
                .ReadRows(source, Calibration.BlackLevelOnly, rows, options)
                .Select(row => row.Samples.ToArray().Select(value => (int)value).ToArray()),
        ];
}
