using Linescan.Simulation.Kernel;
using Linescan.Tests.Simulation.Pio;
using static Linescan.Tests.Simulation.Kernel.KernelHeader;
using static Linescan.Tests.Simulation.Pio.Asm;

namespace Linescan.Tests.Simulation.Kernel;

/// <summary>Expected results are those of drivers/misc/rp1-pio.c in raspberrypi/linux.</summary>
public class DmaEngineTests
{
    private const int EINTR = 4,
        ENOMEM = 12,
        EBUSY = 16,
        EINVAL = 22,
        EOVERFLOW = 75,
        ETIMEDOUT = 110;
    private const uint FromMachine0 = 1 << 16,
        Cyclic = 4;

    private readonly uint[] _words = new uint[32];

    [Theory]
    [InlineData(FromMachine0 + 4, 0, 128, 4, EINVAL)]
    [InlineData(2 << 16, 0, 128, 4, EINVAL)]
    [InlineData(FromMachine0, 0, 130, 4, EINVAL)]
    [InlineData(FromMachine0, 0, 128, 5, EINVAL)]
    [InlineData(FromMachine0, 0, 128, 0, EINVAL)]
    [InlineData(0, Cyclic, 128, 4, EINVAL)]
    [InlineData(FromMachine0, Cyclic, 16 << 20, 4, ENOMEM)]
    public void A_bad_configuration_is_refused(uint channel, uint flags, uint bytes, uint count, int errno)
    {
        using var file = new RawFile(new EmulatedPioDevice(new RecordingBoard()));

        Assert.Equal(-errno, file.Call(SM_CONFIG_XFER_V2, channel, flags, bytes, count));
    }

    [Fact]
    public void A_channel_belongs_to_one_descriptor()
    {
        var device = new EmulatedPioDevice(new RecordingBoard());
        using RawFile owner = new(device),
            other = new(device);
        owner.Call(SM_CONFIG_XFER32, FromMachine0, 128, 4);

        Assert.Equal(-EBUSY, other.Call(SM_CONFIG_XFER32, FromMachine0, 128, 4));
        Assert.Equal(-EINVAL, other.Read(_words));
    }

    [Fact]
    public void The_old_drivers_threshold_repeats_words_until_it_is_raised()
    {
        // A word takes 48 µs, so DMA is running before the first.
        using var asItComes = Counting(DriverGeneration.Old, divider: 100);
        using var mended = Counting(DriverGeneration.Old, divider: 100, dmaControl: 0x8000_0108);

        asItComes.Read(_words);
        Assert.Equal([0, 0, 0, 0, 0, 0, 0, 0, 1], _words[..9]);

        mended.Read(_words);
        Assert.Equal([0, 1, 2, 3, 4, 5, 6, 7, 8], _words[..9]);
    }

    [Fact]
    public void The_old_driver_waits_one_second_and_cannot_queue()
    {
        using var file = Counting(DriverGeneration.Old, divider: 65535, dmaControl: 0x8000_0108);

        // A tick is 0.328 ms, so the 32nd word comes at tick 3008, after 0.986 s.
        Assert.Equal(-EINVAL, file.Call(SM_XFER_DATA32, FromMachine0, 128));
        Assert.Equal(0, file.Read(_words));
        file.Call(SM_CONFIG_XFER32, FromMachine0, 256, 4);
        file.Call(SM_SET_DMACTRL, 0, 0x8000_0108);
        Assert.Equal(-ETIMEDOUT, file.Read(new uint[64]));
    }

    [Fact]
    public void One_shot_DMA_queues_as_many_chunks_as_it_has_buffers()
    {
        using var file = Counting(DriverGeneration.OneShot);

        Assert.Equal(
            [0, 0, 0, 0, -EBUSY],
            Enumerable.Range(0, 5).Select(_ => file.Call(SM_XFER_DATA32, FromMachine0, 128))
        );
        Assert.Equal(-EINVAL, file.Read(_words.AsSpan(0, 16)));
    }

    [Fact]
    public void One_shot_DMA_pauses_between_queued_buffers()
    {
        using var file = Counting(DriverGeneration.OneShot, beforeStart: queuing =>
            Enumerable.Range(0, 4).ToList().ForEach(_ => queuing.Call(SM_XFER_DATA32, FromMachine0, 128))
        );

        // The first buffer is full after 15.4 µs, and the FIFO 7.7 µs later. Each look takes 10 µs.
        Assert.Equal([false, false, true], Enumerable.Range(0, 3).Select(_ => file.HasStalled()));
    }

    [Theory]
    [InlineData("Old", 0u)]
    [InlineData("OneShot", 0u)]
    [InlineData("Cyclic", 8u)]
    public void A_standing_request_outlives_its_file_on_the_drivers_without_cyclic_DMA(string name, uint ninthWord)
    {
        var generation = Enum.Parse<DriverGeneration>(name);
        var device = new EmulatedPioDevice(new RecordingBoard(), generation);
        using (var earlier = new RawFile(device))
        {
            earlier.LeaveRequestStanding();
        }

        using var file = Counting(generation, divider: 100, dmaControl: 0x8000_0108, device: device);

        Assert.Equal((0, ninthWord), (file.Read(_words), _words[8]));
    }

    [Fact]
    public void A_signal_interrupts_a_read_and_loses_nothing()
    {
        using var file = Counting(DriverGeneration.OneShot);

        file.Signal();

        Assert.Equal(-EINTR, file.Read(_words));
        Assert.Equal((0, 0u, 31u), (file.Read(_words), _words[0], _words[31]));
    }

    [Fact]
    public void A_cyclic_read_takes_one_period_and_drops_what_it_leaves()
    {
        using var file = Counting(DriverGeneration.Cyclic);

        Assert.Equal(-EINVAL, file.Read(new uint[33]));
        file.Read(_words.AsSpan(0, 8));
        Assert.Equal((0, 32u), (file.Read(_words), _words[0]));
    }

    [Theory]
    [InlineData(5, 0, 0)]
    [InlineData(7, 0, 128)]
    [InlineData(8, -EOVERFLOW, 0)]
    public void Cyclic_DMA_overwrites_silently_at_four_periods_and_overflows_for_good_at_five(
        int calls,
        int result,
        uint firstWord
    )
    {
        // A period takes 15.36 µs and a call 10 µs, so the backlogs are 3.3, 4.6 and 5.2 periods.
        using var file = Counting(DriverGeneration.Cyclic);
        for (int call = 0; call < calls; call++)
        {
            file.Call(SM_IS_CLAIMED, 1);
        }

        Assert.Equal((result, firstWord), (file.Read(_words), _words[0]));
        Assert.Equal(result, file.Read(_words));
    }

    /// <summary>
    /// Starts machine 0 on the words 0, 1, 2 and so on, one in 96 ticks, with four buffers of 32 words.
    /// </summary>
    private static RawFile Counting(
        DriverGeneration generation,
        uint divider = 1,
        uint? dmaControl = null,
        EmulatedPioDevice? device = null,
        Action<RawFile>? beforeStart = null
    )
    {
        var file = new RawFile(device ?? new EmulatedPioDevice(new RecordingBoard(), generation));
        file.Call(
            ADD_PROGRAM,
            3,
            Mov(Isr, X, Invert).Delay(31) | ((uint)Push().Delay(31) << 16),
            Jmp(0, XDecrement).Delay(31)
        );
        file.Call(SM_INIT, 0, divider << 16, 0x0001_F000, 0x800C_0000, 0);
        file.Call(SM_EXEC, (uint)Mov(X, Null, Invert) << 16);
        Assert.Equal(
            0,
            generation == DriverGeneration.Cyclic
                ? file.Call(SM_CONFIG_XFER_V2, FromMachine0, Cyclic, 128, 4)
                : file.Call(SM_CONFIG_XFER32, FromMachine0, 128, 4)
        );
        if (dmaControl is { } control)
        {
            file.Call(SM_SET_DMACTRL, 0, control);
        }

        beforeStart?.Invoke(file);
        file.Call(SM_ENABLE_SYNC, 1);
        return file;
    }
}
