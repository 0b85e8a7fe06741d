using Linescan.Imaging;

namespace Linescan.Tests.Imaging.Calibrating;

public class ReferenceTests
{
    [Fact]
    public void Each_line_is_measured_from_its_own_black_with_fractions_and_signs_kept()
    {
        var source = new ScriptedSource(Formats.Gray(2), new([110, 97], [100]), new([211, 198], [200]));
        Assert.Equal([10.5f, -2.5f], source.Average().Signal.ToArray());
    }

    [Fact]
    public void Falling_codes_give_a_positive_signal() =>
        Assert.Equal(
            [900f],
            new ScriptedSource(Formats.Gray(1, 12, falls: true), new ScriptedLine([3000], [3900]))
                .Average()
                .Signal.ToArray()
        );

    [Fact]
    public void Lost_and_late_lines_are_left_out()
    {
        var reference = new ScriptedSource(
            Formats.Gray(1),
            new([0], [0], LineStatus.Lost),
            new([50], [0]),
            new([900], [0], LineStatus.Late)
        ).Average();
        Assert.Equal((1, 50f), (reference.Lines, reference.Signal[0]));
    }

    [Theory]
    [InlineData(10)]
    [InlineData(150)]
    public void Dust_that_passes_a_pixel_is_left_out(int lines)
    {
        var source = new ScriptedSource(
            Formats.Gray(3),
            [
                .. Enumerable
                    .Range(0, lines)
                    .Select(line => new ScriptedLine(
                        [30000, (ushort)(line % 10 < 3 ? 21000 : 30000), (ushort)(30000 + (line % 2))],
                        [0]
                    )),
            ]
        );
        Assert.Equal([30000, 30000, 30000.5f], source.Average().Signal.ToArray());
    }

    [Fact]
    public void A_reference_needs_a_good_line()
    {
        var source = new ScriptedSource(Formats.Gray(1), new ScriptedLine([0], [0], LineStatus.Lost));
        Assert.Contains("All 32 lines", Assert.Throws<LinescanException>(() => Reference.Measure(source)).Message);
    }
}
