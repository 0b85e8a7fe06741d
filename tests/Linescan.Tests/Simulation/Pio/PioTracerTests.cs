using Linescan.Programs;
using Linescan.Simulation.Pio;
using static Linescan.Tests.Simulation.Pio.Asm;

namespace Linescan.Tests.Simulation.Pio;

public class PioTracerTests
{
    [Fact]
    public void The_board_sees_the_idle_levels_from_cycle_zero()
    {
        var board = new RecordingBoard();

        new PioTracer(
            new PioProgram([Set(Pins, 1)], [new Setup { WrapTop = 0 }.Pack()], 0),
            new GpioPlan(0b111, 0, 0b110),
            board
        ).RunUntil(10);

        Assert.Equal([(0, 0b110), (PioTracer.StartCycle, 0b001)], board.Edges);
    }

    [Fact]
    public void A_run_for_words_ends_with_the_cycle_of_the_last()
    {
        var bench = new Bench([Push().Delay(9)], new Setup { WrapTop = 0 });

        bench.Tracer.RunUntilWords(3);

        Assert.Equal((3, PioTracer.StartCycle + 21), (bench.Words.Count, bench.Tracer.Cycle));
    }

    [Fact]
    public void A_minute_of_exposure_is_skipped_and_not_interpreted()
    {
        // 3,000,000,000 turns of 4 cycles at 200 MHz.
        var bench = new Bench([Jmp(0, XDecrement), Push(), Jmp(2)], new Setup { X = 2_999_999_999, Divider = 4 });

        bench.Tracer.RunUntilWords(1);

        Assert.Equal(PioTracer.StartCycle + 12_000_000_001, bench.Tracer.Cycle);
        Assert.InRange(bench.Tracer.Block.Interpreted, 1, 10_000);
    }

    [Fact]
    public void A_program_that_waits_for_ever_is_reported()
    {
        var tracer = new Bench([Push(), WaitIrq(1, 4)], new Setup()).Tracer;

        Assert.Contains(
            "stalled for good after 1 of 2 words",
            Assert.Throws<LinescanException>(() => tracer.RunUntilWords(2)).Message
        );
    }

    [Fact]
    public void A_program_that_runs_but_delivers_nothing_is_reported()
    {
        var tracer = new Bench([Jmp(0)], new Setup()).Tracer;

        Assert.Contains(
            "none for 5000 cycles",
            Assert.Throws<LinescanException>(() => tracer.RunUntilWords(1, patience: 5000)).Message
        );
    }

    [Fact]
    public void Running_allocates_nothing()
    {
        ushort[] code =
        [
            WaitIrq(1, 4),
            In(Pins, 16),
            Set(Pins, 1),
            Set(Pins, 0),
            Set(X, 9),
            Jmp(5, XDecrement),
            Irq(4),
        ];
        PioMachine[] machines =
        [
            new Setup { WrapTop = 3, Autopush = true }.Pack(),
            new Setup
            {
                Entry = 4,
                WrapBottom = 4,
                WrapTop = 6,
            }.Pack(),
        ];
        var tracer = new PioTracer(new PioProgram(code, machines, 0x10), new GpioPlan(1, 2, 0), new BareBoard());
        tracer.RunUntilWords(100);

        long before = GC.GetAllocatedBytesForCurrentThread();
        tracer.RunUntilWords(20_000);

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    private sealed class BareBoard : IBoard
    {
        private uint _levels;

        public void Drive(long cycle, uint levels) => _levels = levels;

        public uint Sense(long cycle) => _levels << 1;
    }
}
