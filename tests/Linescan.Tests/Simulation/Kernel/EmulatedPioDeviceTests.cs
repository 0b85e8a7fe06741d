using Linescan.Simulation.Kernel;
using Linescan.Tests.Simulation.Pio;
using static Linescan.Tests.Simulation.Kernel.KernelHeader;

namespace Linescan.Tests.Simulation.Kernel;

/// <summary>Expected results are those of drivers/misc/rp1-pio.c in raspberrypi/linux.</summary>
public class EmulatedPioDeviceTests
{
    private const int EINVAL = 22,
        ENODEV = 19,
        EOPNOTSUPP = 95;

    private readonly EmulatedPioDevice _device = new(new RecordingBoard());

    [Fact]
    public void Every_request_is_known_by_the_headers_size_and_by_no_other()
    {
        Assert.All(Requests.Values, request =>
        {
            Assert.Equal(
                (int)(request >> 16) & 0x3FFF,
                PioCalls.ArgumentSize((PioCall)(request & 0xFF), DriverGeneration.Cyclic)
            );
            using var file = new RawFile(_device);
            Assert.Equal(-EINVAL, file.Call(request + (2 << 16)));
        });
    }

    [Fact]
    public void An_unknown_request_is_not_supported()
    {
        using var file = new RawFile(_device);
        using var older = new RawFile(new EmulatedPioDevice(new RecordingBoard(), DriverGeneration.OneShot));

        Assert.Equal(-EOPNOTSUPP, file.Call(0x4004_6605));
        Assert.Equal(-EOPNOTSUPP, older.Call(SM_CONFIG_XFER_V2, 1 << 16, 4, 128, 4));
    }

    [Fact]
    public void Machines_are_claimed_in_turn_and_freed_by_closing()
    {
        using var second = new RawFile(_device);
        using (var first = new RawFile(_device))
        {
            Assert.Equal([0, 1, 2, 3], Enumerable.Range(0, 4).Select(_ => first.Call(SM_CLAIM)));
            Assert.True(second.Call(SM_CLAIM) < 0);
        }

        Assert.Equal(0, second.Call(SM_CLAIM));
    }

    [Fact]
    public void A_positive_result_writes_that_many_bytes_back_even_past_the_argument()
    {
        using var file = new RawFile(_device);
        file.Call(SM_CLAIM, 0b0111);

        Assert.Equal(3, file.Call(SM_CLAIM, 0xAAAA_0000));
        Assert.Equal(0xAA00_0000, file.Argument[0]);
    }

    [Fact]
    public void Equal_programs_share_their_slots_and_only_an_owner_removes_one()
    {
        using RawFile first = new(_device),
            second = new(_device);
        const uint TwoWordsAtFour = (4 << 16) | 2;

        Assert.Equal(4, first.Call(ADD_PROGRAM, TwoWordsAtFour, 0xA042_E001));
        Assert.Equal(-ENODEV, second.Call(REMOVE_PROGRAM, TwoWordsAtFour));
        Assert.Equal(0, second.Call(CAN_ADD_PROGRAM, TwoWordsAtFour, 0xA042_E002));
        Assert.Equal(4, second.Call(ADD_PROGRAM, TwoWordsAtFour, 0xA042_E001));
        Assert.Equal(-EINVAL, second.Call(ADD_PROGRAM, (31 << 16) | 2));
    }

    [Fact]
    public void Joining_the_FIFOs_throws_away_what_was_put()
    {
        using var file = new RawFile(_device);
        uint TxLevel() => file.Call(SM_FIFO_STATE, 1 << 16) == 8 ? file.Argument[1] & 0xFFFF : uint.MaxValue;

        file.Call(SM_PUT, 0, 123);
        Assert.Equal(1u, TxLevel());

        file.Call(SM_SET_CONFIG, 0, 0x0001_0000, 0x0001_F000, 0x800C_0000, 0);
        Assert.Equal(0u, TxLevel());
    }

    [Fact]
    public void A_pin_reaches_the_board_only_as_an_output_of_function_7_and_outlasts_closing()
    {
        var board = new RecordingBoard();
        using (var file = new RawFile(new EmulatedPioDevice(board)))
        {
            file.Call(SM_SET_PINS, 0, 0b1110, 0b1110);
            file.Call(SM_SET_PINDIRS, 0, 0b0110, 0b1110);
            file.Call(GPIO_SET_FUNCTION, (7 << 16) | 1);
            file.Call(GPIO_SET_FUNCTION, (5 << 16) | 2);
            file.Call(GPIO_SET_FUNCTION, (7 << 16) | 3);
        }

        // The third call of 10 µs.
        Assert.Equal([(6000, 0b0010)], board.Edges);
    }
}
