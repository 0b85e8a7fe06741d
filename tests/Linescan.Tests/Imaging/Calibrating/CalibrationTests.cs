using Linescan.Imaging;

namespace Linescan.Tests.Imaging.Calibrating;

public class CalibrationTests
{
    [Theory]
    [InlineData(false, 4095, 100)]
    [InlineData(true, 0, 4000)]
    public void A_clipped_white_is_refused(bool falls, ushort limit, ushort black)
    {
        var white = Of(Formats.Gray(4, 12, falls), [limit, limit, 2000, 2000], black);
        Assert.Contains(
            "clipped: 50% of the gray pixels",
            Assert.Throws<LinescanException>(() => Calibration.FromWhite(white)).Message
        );
    }

    [Fact]
    public void One_output_without_signal_is_named()
    {
        var white = Of(Formats.Rgb(1, 0), [30000, 655, 30000], 0, 0, 0);
        Assert.Contains(
            "green pixels reach 1% of full scale",
            Assert.Throws<LinescanException>(() => Calibration.FromWhite(white)).Message
        );
    }

    [Fact]
    public void Swapped_references_are_refused()
    {
        var (dark, white) = (Of(Formats.Gray(1), [10], 0), Of(Formats.Gray(1), [30000], 0));
        Assert.Contains(
            "next to no signal",
            Assert.Throws<LinescanException>(() => Calibration.From(white, dark)).Message
        );
    }

    [Fact]
    public void Dead_and_stuck_pixels_are_filled_in_from_their_neighbours()
    {
        var format = Formats.Gray(5);
        var calibration = Calibration.FromWhite(Of(format, [13107, 1, 13107, 65535, 13107], 0));
        var row = new ushort[5];
        new LineCorrector(format, calibration).Push([100, 3, 200, 7, 300], [0], row);
        Assert.Equal([1, 3], calibration.BadSamples);
        Assert.Equal([500, 750, 1000, 1250, 1500], row);
    }

    [Fact]
    public void Hot_pixels_at_the_end_take_the_last_good_one()
    {
        var (format, row) = (Formats.Gray(5), new ushort[5]);
        var calibration = Calibration.From(
            Of(format, [0, 0, 0, 9000, 9000], 0),
            Of(format, [13107, 13107, 13107, 22107, 22107], 0)
        );
        new LineCorrector(format, calibration).Push([100, 200, 300, 9001, 9002], [0], row);
        Assert.Equal([500, 1000, 1500, 1500, 1500], row);
    }

    [Fact]
    public void A_calibration_fits_another_speed_but_not_another_width()
    {
        var white = Of(Formats.Rgb(1, 8), [9000, 9000, 9000], 0, 0, 0);
        Assert.Equal(5, new LineCorrector(Formats.Rgb(1, 2.5), Calibration.FromWhite(white)).ExtraLines);
        Assert.Throws<LinescanException>(() => new LineCorrector(Formats.Rgb(2, 8), Calibration.FromWhite(white)));
        Assert.Throws<LinescanException>(() => Calibration.From(Of(Formats.Gray(3), [0, 0, 0], 0), white));
    }

    private static Reference Of(LineFormat format, ushort[] codes, params ushort[] black) =>
        new ScriptedSource(format, new ScriptedLine(codes, black)).Average();
}
