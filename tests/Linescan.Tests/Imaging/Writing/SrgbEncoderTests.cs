using Linescan.Imaging;

namespace Linescan.Tests.Imaging.Writing;

public class SrgbEncoderTests
{
    [Fact]
    public void Both_parts_of_the_curve_are_right()
    {
        // 100 x 12.92 = 1292, and 1.055 x 0.2^(1/2.4) - 0.055 = 0.484529.
        ushort[] samples = [0, 100, 13107, 65535, 100];
        SrgbEncoder.Encode(samples);
        Assert.Equal([0, 1292, 31754, 65535, 1292], samples);
    }
}
