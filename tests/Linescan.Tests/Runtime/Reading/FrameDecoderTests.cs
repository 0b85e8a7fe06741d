using Linescan.Reading;
using Linescan.Tests.Support;

namespace Linescan.Tests.Runtime.Reading;

/// <summary>
/// The TCD1304's datasheet: 16 dummies, 13 shielded pixels, 3 more dummies, and 3648 effective pixels.
/// </summary>
public class FrameDecoderTests
{
    [Fact]
    public void Dark_comes_from_16_to_28_and_the_picture_from_32_to_3679()
    {
        var (codes, black) = Decode(pixel => pixel);
        Assert.Equal(Enumerable.Range(32, 3648), codes.Select(code => (int)code));
        Assert.Equal(22, black);
    }

    [Fact]
    public void Three_raised_shielded_pixels_leave_the_black_level_alone() =>
        Assert.Equal(2400, Decode(pixel => pixel is >= 16 and <= 18 ? 3000 : 2400).Black);

    private static (ushort[] Codes, int Black) Decode(Func<int, int> code)
    {
        var program = TestRigs.Compile("tcd1304-pi4").Program;
        var (tap, frame, codes, black) = (
            program.Frame.Taps[0],
            new byte[program.Frame.Bytes],
            new ushort[3648],
            new ushort[1]
        );
        for (int pixel = 16; pixel < 3680; pixel++)
        {
            int word = code(pixel) << tap.Coding.Shift,
                offset = (pixel - 32) * tap.Stride;
            (frame[tap.HighByte + offset], frame[tap.LowByte + offset]) = ((byte)(word >> 8), (byte)word);
        }

        new FrameDecoder(program.Format, program.Frame).Decode(frame, 0, codes, black);
        return (codes, black[0]);
    }
}
