using Linescan.Simulation;

namespace Linescan.Tests.Simulation.Scenes;

public class UniformPictureTests
{
    [Fact]
    public void Every_colour_has_the_level()
    {
        var row = new float[3];
        new UniformPicture(0.25f).ReadRow(0, row);
        Assert.Equal([0.25f, 0.25f, 0.25f], row);
    }

    [Theory]
    [InlineData(-0.1f)]
    [InlineData(1.1f)]
    [InlineData(float.NaN)]
    public void An_impossible_level_is_refused(float level) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new UniformPicture(level));
}
