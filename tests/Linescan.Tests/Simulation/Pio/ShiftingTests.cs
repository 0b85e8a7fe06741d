using Linescan.Simulation.Pio;
using static Linescan.Tests.Simulation.Pio.Asm;

namespace Linescan.Tests.Simulation.Pio;

/// <summary>
/// The shift registers and FIFOs. Expected values are worked by hand from the RP2040 datasheet, section 3.5.4.
/// </summary>
public class ShiftingTests
{
    [Theory]
    [InlineData(false, 0x5678_1234u)]
    [InlineData(true, 0x1234_5678u)]
    public void In_takes_the_low_bits_and_autopush_happens_in_the_same_cycle(bool left, uint word)
    {
        var bench = new Bench(
            [In(X, 16), In(Y, 16)],
            new Setup
            {
                X = 0xAAAA_1234,
                Y = 0xBBBB_5678,
                InLeft = left,
                Autopush = true,
            }
        );

        Assert.Equal([word], bench.RunUntil(2).Words);
        Assert.Equal((0u, 0), (bench.Machine.Isr, bench.Machine.IsrCount));
    }

    [Theory]
    [InlineData(false, 8)]
    [InlineData(true, 16)]
    public void A_full_FIFO_stalls_the_in_which_then_shifts_only_once(bool joined, int depth)
    {
        var setup = new Setup
        {
            WrapTop = 0,
            InBase = 8,
            InLeft = true,
            Autopush = true,
            PushAt = 8,
            JoinRx = joined,
        };
        var bench = new Bench([In(Pins, 4)], setup, _ => 0x500).WithoutReader();

        Assert.Equal(FifoEvents.None, bench.RunUntil((2 * depth) + 1).Machine.Events);
        Assert.Equal(FifoEvents.RxStall, bench.RunUntil(100).Machine.Events);
        Assert.Equal(depth, bench.Machine.Rx.Count);

        bench.Machine.Get();
        bench.RunUntil(101);
        Assert.Equal(Enumerable.Repeat(0x55u, depth), Enumerable.Range(0, depth).Select(_ => bench.Machine.Get()));
        Assert.Equal(FifoEvents.RxStall, bench.Machine.Events);
    }

    [Fact]
    public void A_push_that_may_not_block_drops_its_word_and_says_so()
    {
        var machine = new Bench([In(X, 32), Push(block: false)], new Setup { WrapTop = 1, X = 9 })
            .WithoutReader()
            .RunUntil(18)
            .Machine;

        Assert.Equal((8, 0u, 0, FifoEvents.RxStall), (machine.Rx.Count, machine.Isr, machine.Pc, machine.Events));
    }

    [Fact]
    public void Push_if_full_waits_for_the_threshold()
    {
        var bench = new Bench(
            [In(X, 4), Push(ifFull: true)],
            new Setup
            {
                WrapTop = 1,
                X = 3,
                InLeft = true,
                PushAt = 12,
            }
        );

        Assert.Equal([0x333u], bench.RunUntil(8).Words);
    }

    [Fact]
    public void A_pull_that_may_not_block_copies_X() =>
        Assert.Equal(77u, new Bench([Pull(block: false)], new Setup { X = 77 }).RunUntil(1).Machine.Osr);

    [Fact]
    public void Pull_if_empty_waits_for_the_threshold()
    {
        var bench = new Bench(
            [Out(Null, 4), Pull(ifEmpty: true)],
            new Setup
            {
                WrapTop = 1,
                PullAt = 8,
                Osr = 0xABC,
            }
        );
        bench.Machine.Put(5);

        Assert.Equal(0xABu, bench.RunUntil(2).Machine.Osr);
        Assert.Equal(5u, bench.RunUntil(4).Machine.Osr);
    }

    [Fact]
    public void A_table_in_the_OSR_plays_out_until_it_is_empty()
    {
        ushort[] code = [Out(Pins, 4).Delay(1), Jmp(0, OsrNotEmpty), Set(Pins, 0), Jmp(3)];
        var bench = new Bench(
            code,
            new Setup
            {
                OutCount = 4,
                PullAt = 12,
                Osr = 0xF321,
            }
        );

        Assert.Equal([(0, 1), (3, 2), (6, 3), (9, 0)], bench.RunUntil(30).Edges);
    }

    [Fact]
    public void Autopull_refills_with_the_last_out_and_an_empty_OSR_costs_a_cycle()
    {
        var bench = new Bench(
            [Out(Pins, 4)],
            new Setup
            {
                WrapTop = 0,
                OutCount = 4,
                Autopull = true,
                PullAt = 4,
                Osr = 1,
            }
        );
        bench.Machine.Put(2);
        bench.RunUntil(10);
        bench.Machine.Put(3);

        Assert.Equal([(0, 1), (1, 2), (11, 3)], bench.RunUntil(20).Edges);
    }

    [Fact]
    public void With_autopull_a_pull_on_a_full_OSR_does_nothing()
    {
        var bench = new Bench([Pull()], new Setup { Autopull = true, Osr = 1 });
        bench.Machine.Put(2);

        Assert.Equal((1u, 1, 1), (bench.RunUntil(1).Machine.Osr, bench.Machine.Tx.Count, bench.Machine.Pc));
    }

    [Fact]
    public void Shift_counts_saturate_and_are_set_by_mov_and_out()
    {
        ushort[] code = [In(X, 20), In(X, 20), Out(Isr, 5), Out(Null, 32), Mov(Isr, X), Mov(Osr, X)];
        var bench = new Bench(code, new Setup { Osr = uint.MaxValue });

        var counts = Enumerable
            .Range(1, 6)
            .Select(cycle => (bench.RunUntil(cycle).Machine.IsrCount, bench.Machine.OsrCount));
        Assert.Equal([(20, 0), (32, 0), (5, 5), (5, 32), (0, 32), (0, 0)], counts);
    }

    [Fact]
    public void After_a_reset_both_shift_registers_are_empty()
    {
        var machine = new PioBlock(new RecordingBoard()).Machines[0];

        Assert.Equal((0, 32), (machine.IsrCount, machine.OsrCount));
    }
}
