using Linescan.Simulation;
using Linescan.Tests.RaspberryPi.Playing;

namespace Linescan.Tests.RaspberryPi.Spi;

/// <summary>spi-bcm2835.c starts the sending DMA, and then the receiving one. Its thread can be held up before either.</summary>
public class HeldUpTransferTests
{
    // Two messages park the register, two lines warm up, and then each line is one message.
    private const int MessageOfLine2 = 7;

    [Theory]
    [InlineData("", 400, false)]
    [InlineData("", 1000, false)]
    [InlineData("", 1000, true)]
    [InlineData("\"exposure\": \"1 ms\"", 400, true)]
    [InlineData("\"exposure\": \"1 ms\"", 1000, true)]
    public void A_good_line_has_its_exposure(string changes, int microseconds, bool afterSendingBegan)
    {
        using var rig = new PlayedRig("spi", changes);
        rig.Simulator.Scene = UniformPicture.White;
        var delays = afterSendingBegan ? rig.Simulator.Spi!.LateReceivers : rig.Simulator.Spi!.LateStarts;
        delays[MessageOfLine2] = TimeSpan.FromMicroseconds(microseconds);

        var lines = rig.Read(6);

        Assert.Equal((LineStatus.Good, LineStatus.Good), (lines[0].Status, lines[^1].Status));
        Assert.All(lines.Where(line => line.Status == LineStatus.Good), line => Assert.Equal(1, line.Level / lines[0].Level, 0.011));
    }

    [Theory]
    [InlineData("", 100)]
    [InlineData("\"exposure\": \"1 ms\"", 400)]
    public void A_halt_that_does_no_harm_makes_no_line_late(string changes, int microseconds)
    {
        using var rig = new PlayedRig("spi", changes);
        rig.Simulator.Spi!.LateReceivers[MessageOfLine2] = TimeSpan.FromMicroseconds(microseconds);

        Assert.All(rig.Read(5), line => Assert.Equal(LineStatus.Good, line.Status));
    }
}
