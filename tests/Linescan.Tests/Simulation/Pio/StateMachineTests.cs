using Linescan.Simulation.Pio;
using static Linescan.Tests.Simulation.Pio.Asm;

namespace Linescan.Tests.Simulation.Pio;

/// <summary>
/// One machine's timing and flow. Expected values are worked by hand from the RP2040 datasheet, sections 3.2 to 3.5.
/// </summary>
public class StateMachineTests
{
    [Fact]
    public void The_tests_assembler_gives_the_published_encodings() =>
        Assert.Equal(
            [0xA042, 0x80A0, 0x8020, 0x4010, 0xA027, 0x0045],
            new[] { Nop, Pull(), Push(), In(Pins, 16), Mov(X, Osr), Jmp(5, XDecrement) }
        );

    [Fact]
    public void Wrapping_is_free_and_a_delay_follows_its_instruction()
    {
        var bench = new Bench([Set(Pins, 1).Delay(2), Set(Pins, 0)], new Setup { WrapTop = 1 });

        Assert.Equal([(0, 1), (3, 0), (4, 1), (7, 0)], bench.RunUntil(8).Edges);
    }

    [Fact]
    public void A_jump_taken_at_the_top_beats_the_wrap()
    {
        var bench = new Bench([Set(Pins, 1), Jmp(2), Set(Pins, 2), Jmp(3)], new Setup { WrapTop = 1 });

        Assert.Equal([(0, 1), (2, 2)], bench.RunUntil(10).Edges);
    }

    [Theory]
    [InlineData(0u)]
    [InlineData(1u)]
    [InlineData(1000u)]
    [InlineData(uint.MaxValue)]
    public void A_counted_loop_runs_once_more_than_its_count_and_delays_on_every_turn(uint count)
    {
        var bench = new Bench([Jmp(0, XDecrement).Delay(2), Set(Pins, 1), Jmp(2)], new Setup { X = count });

        Assert.Equal([(3 * (count + 1L), 1)], bench.RunUntil(1L << 34).Edges);
        Assert.Equal(uint.MaxValue, bench.Machine.X);
    }

    [Fact]
    public void A_pause_inside_a_skipped_loop_shows_the_counter_of_that_moment()
    {
        var bench = new Bench([Jmp(0, YDecrement).Delay(1)], new Setup { Y = 1000, Divider = 5 });

        // Turns begin at 0, 10, ... 100.
        Assert.Equal(989u, bench.RunUntil(101).Machine.Y);
    }

    [Theory]
    [InlineData(3, 0, new long[] { 0, 3, 6, 9, 12 })]
    [InlineData(2, 128, new long[] { 0, 2, 5, 7, 10 })]
    [InlineData(0, 0, new long[] { 0, 65536, 131072 })]
    public void The_divider_spaces_the_ticks(int divider, int fraction, long[] cycles)
    {
        var bench = new Bench(
            [Set(Pins, 1), Set(Pins, 0)],
            new Setup
            {
                WrapTop = 1,
                Divider = divider,
                Fraction = fraction,
            }
        );

        Assert.Equal(cycles, bench.RunUntil(cycles[^1] + 1).Edges.Select(edge => edge.Cycle));
    }

    [Fact]
    public void Side_set_comes_at_the_start_of_a_stall_and_the_delay_after_its_end()
    {
        ushort[] code = [WaitGpio(1, 8).Side(1).Delay(3), Jmp(1).Side(0)];
        var bench = new Bench(code, new Setup { SideWidth = 1 }, cycle => cycle >= 10 ? 0x100u : 0);

        // The level is seen at 12, and three ticks of delay follow.
        Assert.Equal([(0, 1), (16, 0)], bench.RunUntil(30).Edges);
    }

    [Fact]
    public void An_optional_side_set_leaves_the_pin_alone_unless_enabled()
    {
        ushort[] code = [Nop.Side(0b11, 2), Nop, Nop.Side(0b10, 2), Jmp(3)];

        Assert.Equal([(0, 8), (2, 0)], new Bench(
                code,
                new Setup
                {
                    SideWidth = 2,
                    SideOptional = true,
                    SideBase = 3,
                }
            ).RunUntil(9).Edges);
    }

    [Fact]
    public void Side_set_beats_set_and_out_on_the_same_pin()
    {
        ushort[] code = [Set(Pins, 0b11).Side(0), Out(Pins, 2).Side(1)];
        var bench = new Bench(
            code,
            new Setup
            {
                SideWidth = 1,
                OutCount = 2,
                Osr = 0,
            }
        );

        Assert.Equal([(0, 0b10), (1, 0b01)], bench.RunUntil(2).Edges);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    public void Inputs_arrive_two_system_cycles_late_whatever_the_divider(int divider)
    {
        var bench = new Bench(
            [Nop.Delay(4), In(Pins, 8), Push(), Jmp(3)],
            new Setup
            {
                InBase = 8,
                InLeft = true,
                Divider = divider,
            },
            cycle => (uint)cycle << 8
        );

        Assert.Equal([(uint)((5 * divider) - 2)], bench.RunUntil(100).Words);
    }

    [Fact]
    public void Wait_pin_counts_from_the_input_base_and_jmp_pin_does_not()
    {
        ushort[] code = [WaitPin(1, 30), Jmp(3, PinHigh), Jmp(2), Set(Pins, 1), Jmp(4)];

        // (11 + 30) mod 32 is GPIO 9.
        var bench = new Bench(code, new Setup { InBase = 11, JumpPin = 12 }, cycle => cycle >= 5 ? 0x1200u : 0);

        Assert.Equal([(9, 1)], bench.RunUntil(20).Edges);
    }

    [Fact]
    public void Mov_writes_the_out_range_which_wraps_after_pin_31()
    {
        var bench = new Bench(
            [Mov(Pins, X)],
            new Setup
            {
                X = 0b1111_0100,
                OutBase = 30,
                OutCount = 5,
            }
        );

        Assert.Equal([(0, 0b101)], bench.RunUntil(1).Edges);
    }

    [Fact]
    public void An_executed_instruction_takes_the_next_tick_and_only_its_own_delay_counts()
    {
        ushort[] code = [Mov(MovExec, X).Delay(7), Out(OutExec, 16).Delay(7), Set(Pins, 3), Jmp(3)];
        var bench = new Bench(code, new Setup { X = Set(Pins, 1).Delay(2), Osr = Set(Pins, 2) });

        Assert.Equal([(1, 1), (5, 2), (6, 3)], bench.RunUntil(30).Edges);
    }

    [Fact]
    public void Status_compares_a_FIFO_level_by_the_RP1s_wider_fields()
    {
        ushort[] code = [Mov(X, Status), Push(), Mov(Y, Status)];
        var machine = new Bench(
            code,
            new Setup
            {
                StatusOfRx = true,
                StatusLevel = 1,
                Y = 7,
            }
        ).WithoutReader().RunUntil(3).Machine;

        Assert.Equal((uint.MaxValue, 0u), (machine.X, machine.Y));
    }

    [Fact]
    public void Options_that_are_not_modelled_are_refused()
    {
        var machine = new PioBlock(new RecordingBoard()).Machines[0];

        var error = Assert.Throws<LinescanException>(() =>
            machine.Configure(MachineConfig.Reset with { ExecControl = 1 << 17 }, 0)
        );
        Assert.Contains("OUT_STICKY", error.Message);
    }
}
