using Linescan.RaspberryPi.Spi;
using Linescan.Simulation;
using Linescan.Tests.RaspberryPi.Playing;
using Linescan.Tests.Support;

namespace Linescan.Tests.RaspberryPi.Spi;

/// <summary>
/// spi-bcm2835.c starts the sending DMA, and then the receiving one. Its thread can be held up before either.
/// </summary>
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
        var good = lines.Where(line => line.Status == LineStatus.Good);
        Assert.All(good, line => Assert.Equal(1, line.Level / lines[0].Level, 0.011));
    }

    // The transfer has 1000 bytes, and 1072 with the idle ones, which spidev rounds up to 1152.
    [Theory]
    [InlineData(1152, 10_000_000, 72)]
    [InlineData(1151, 10_000_000, 0)]
    [InlineData(65536, 2_000_000, 0)]
    public void Idle_bytes_are_sent_only_where_there_is_room_and_time(int bufferBytes, int speedHz, int count)
    {
        var program = PlayedRig.Compile("spi").Program.Spi! with { SpeedHz = speedHz, Parking = [0x5A, 0x5A] };

        Assert.Equal(
            Enumerable.Repeat((byte)0x5A, count),
            LeadIn.For(program, [new byte[1000]], index: 0, bufferBytes)
        );
    }

    [Fact]
    public void A_second_transfer_is_led_in_at_the_levels_that_the_first_held_to_its_end()
    {
        var program = PlayedRig.Compile("spi").Program.Spi!;

        Assert.Equal(
            Enumerable.Repeat((byte)7, 72),
            LeadIn.For(
                program,
                [
                    [1, 7, 7],
                    new byte[100],
                ],
                index: 1,
                65536
            )
        );
        Assert.Empty(
            LeadIn.For(
                program,
                [
                    [1, 6, 7],
                    new byte[100],
                ],
                index: 1,
                65536
            )
        );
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
