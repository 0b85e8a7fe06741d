using static Linescan.Tests.Simulation.Pio.Asm;

namespace Linescan.Tests.Simulation.Pio;

/// <summary>Machines that share pins and flags.</summary>
public class PioBlockTests
{
    [Fact]
    public void The_highest_machine_wins_a_pin_and_unwritten_pins_hold()
    {
        ushort[] code = [Set(Pins, 0b111), Jmp(1), Set(Pins, 0), Jmp(3)];
        var bench = new Bench(
            code,
            [
                new Setup(),
                new Setup
                {
                    Entry = 2,
                    SetBase = 1,
                    SetCount = 1,
                },
            ]
        );

        Assert.Equal([(0, 0b101)], bench.RunUntil(10).Edges);
    }

    [Fact]
    public void A_skipped_loop_still_side_sets_on_every_turn()
    {
        ushort[] code = [Jmp(0, XDecrement).Side(1), Nop.Delay(9), Set(Pins, 0), Jmp(3)];
        var bench = new Bench(
            code,
            [
                new Setup
                {
                    X = 1000,
                    SideWidth = 1,
                    Divider = 4,
                },
                new Setup { Entry = 1 },
            ]
        );

        Assert.Equal([(0, 1), (10, 0), (12, 1)], bench.RunUntil(100).Edges);
    }

    [Fact]
    public void So_does_a_stalled_instruction_on_every_tick()
    {
        // Seen on an RP2040: raspberrypi/pico-feedback#185.
        ushort[] code = [WaitIrq(1, 5).Side(1), Nop.Delay(9), Set(Pins, 0), Jmp(3)];
        var bench = new Bench(code, [new Setup { SideWidth = 1, Divider = 4 }, new Setup { Entry = 1 }]);

        Assert.Equal([(0, 1), (10, 0), (12, 1)], bench.RunUntil(100).Edges);
    }

    [Fact]
    public void A_flag_is_seen_a_cycle_later_and_waiting_for_it_clears_it()
    {
        ushort[] code = [Nop.Delay(4), Irq(5), Jmp(2), WaitIrq(1, 5), Set(Pins, 1), WaitIrq(1, 5), Set(Pins, 2)];
        var bench = new Bench(code, [new Setup(), new Setup { Entry = 3 }]);

        Assert.Equal([(7, 1)], bench.RunUntil(100).Edges);
        Assert.Equal(0, bench.Tracer.Block.Flags.Visible);
    }

    [Fact]
    public void Irq_wait_stalls_until_a_slower_machine_clears_the_flag()
    {
        ushort[] code = [Irq(4, wait: true), Set(Pins, 1), Jmp(2), WaitIrq(1, 4), Jmp(4)];
        var bench = new Bench(code, [new Setup { Divider = 3 }, new Setup { Entry = 3, Divider = 10 }]);

        // Cleared at the slow tick at 10, seen at the fast tick at 12.
        Assert.Equal([(15, 1)], bench.RunUntil(100).Edges);
    }

    [Fact]
    public void A_relative_flag_adds_the_machine_number_to_its_low_two_bits()
    {
        ushort[] code = [Irq(Relative + 7), Jmp(1)];
        var bench = new Bench(code, [new Setup { Entry = 1 }, new Setup { Entry = 1 }, new Setup()]);

        Assert.Equal(1 << 5, bench.RunUntil(5).Tracer.Block.Flags.Visible);
    }

    [Fact]
    public void A_machine_waits_on_a_clock_that_another_one_makes()
    {
        ushort[] code =
        [
            Set(Pins, 0).Delay(9),
            Set(Pins, 1).Delay(9),
            WaitGpio(1, 0),
            Set(Pins, 1),
            WaitGpio(0, 0),
            Set(Pins, 0),
        ];
        var clock = new Setup { WrapTop = 1, SetCount = 1 };
        var follower = new Setup
        {
            Entry = 2,
            WrapBottom = 2,
            WrapTop = 5,
            SetBase = 1,
            SetCount = 1,
        };

        Assert.Equal(
            [(10, 1), (13, 3), (20, 2), (23, 0), (30, 1), (33, 3)],
            new Bench(code, [clock, follower]).RunUntil(35).Edges
        );
    }

    /// <summary>
    /// Pausing after each cycle undoes every skip and retries every stall, so it is the plain tick-by-tick run.
    /// </summary>
    [Fact]
    public void Skipping_changes_nothing_in_random_programs_on_four_machines()
    {
        const int Cycles = 1500;
        int edges = 0;
        for (int seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            ushort[] code = [.. Enumerable.Range(0, 32).Select(address => RandomInstruction(random, address))];
            Setup[] setups = [.. Enumerable.Range(0, 4).Select(_ => RandomSetup(random))];
            var (atOnce, stepped) = (new Bench(code, setups, Inputs), new Bench(code, setups, Inputs));

            atOnce.RunUntil(Cycles);
            for (int cycle = 1; cycle <= Cycles; cycle++)
            {
                stepped.RunUntil(cycle);
            }

            Assert.True(stepped.Edges.SequenceEqual(atOnce.Edges), $"The edges differ for seed {seed}.");
            Assert.True(stepped.Words.SequenceEqual(atOnce.Words), $"The words differ for seed {seed}.");
            Assert.True(Registers(stepped).SequenceEqual(Registers(atOnce)), $"The registers differ for seed {seed}.");
            edges += atOnce.Edges.Length;
        }

        Assert.InRange(edges, 20_000, int.MaxValue);
    }

    private static uint Inputs(long cycle) => (uint)(cycle / 7) << 8;

    private static (int, uint, uint, uint, uint)[] Registers(Bench bench) =>
        [
            .. bench
                .Tracer.Block.Machines.ToArray()
                .Select(machine => (machine.Pc, machine.X, machine.Y, machine.Isr, machine.Osr)),
        ];

    private static ushort RandomInstruction(Random random, int address)
    {
        int counter = random.Next(2);
        ushort word = random.Next(12) switch
        {
            0 or 1 => Jmp(address, counter == 0 ? XDecrement : YDecrement),
            2 or 3 => Set(counter == 0 ? X : Y, random.Next(32)),
            4 => Jmp(random.Next(32), random.Next(8)),
            5 => WaitGpio(random.Next(2), random.Next(10)),
            6 => WaitIrq(random.Next(2), 4 + random.Next(2)),
            7 => random.Next(3) == 0 ? IrqClear(4 + counter) : Irq(4 + counter, wait: random.Next(2) == 0),
            8 => In(Pins, 16),
            9 => Out(Pins, 3),
            _ => Set(Pins, random.Next(32)),
        };
        return word.Delay(random.Next(32) & 0b11001);
    }

    private static Setup RandomSetup(Random random) =>
        new()
        {
            Entry = random.Next(32),
            Divider = random.Next(1, 5),
            Fraction = random.Next(4) == 0 ? random.Next(256) : 0,
            SideWidth = 2,
            SideOptional = random.Next(2) == 0,
            SideBase = random.Next(7),
            SetBase = random.Next(4),
            OutBase = random.Next(6),
            OutCount = 3,
            JumpPin = random.Next(10),
            Autopush = true,
            X = (uint)random.Next(50),
            Y = (uint)random.Next(50),
            Osr = (uint)random.Next(),
        };
}
