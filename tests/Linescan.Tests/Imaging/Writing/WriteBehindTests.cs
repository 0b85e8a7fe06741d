using Linescan.Imaging;

namespace Linescan.Tests.Imaging.Writing;

public class WriteBehindTests
{
    [Fact]
    public void Each_block_is_prepared_once_and_written_in_its_turn()
    {
        using var stream = new MemoryStream();
        using var writer = new WriteBehind(stream, blockBytes: 1, block => block[0]++);
        for (int number = 0; number < 5000; number++)
        {
            writer.Block[0] = (byte)number;
            writer.Send();
        }

        writer.Finish();
        Assert.Equal(Enumerable.Range(1, 5000).Select(number => (byte)number), stream.ToArray());
    }

    [Theory]
    [InlineData(4)]
    [InlineData(100)]
    public void A_failed_write_reaches_the_caller(int blocks)
    {
        using var full = new MemoryStream(new byte[3]);
        using var writer = new WriteBehind(full, blockBytes: 1, _ => { });
        Assert.Throws<NotSupportedException>(() =>
        {
            for (int number = 0; number < blocks; number++)
            {
                writer.Block[0] = 1;
                writer.Send();
            }

            writer.Finish();
        });
    }
}
