using System.Text.Json;
using Linescan.Programs;
using Linescan.Simulation.Pio;
using Linescan.Tests.Support;

namespace Linescan.Benchmarks;

/// <summary>
/// The PIO emulator beside rp2040js, on two programs for one machine. Both must end with the same registers, pins and
/// words.
/// </summary>
internal static class PioSpeed
{
    private const int Rounds = 5;
    private const uint Outputs = 0x01F0_0000,
        Inputs = 0x0000_0FF0,
        InputLevels = 0x0000_05A0;

    // SET on GPIO 20 to 23, side-set on 24, IN from 4 with autopush. No loop is one that the emulator can skip.
    private const uint ShiftControl = 0x000D_0000,
        PinControl = (1 << 29) | (4 << 26) | (4 << 15) | (24 << 10) | (20 << 5);

    public static void Run()
    {
        // set pins, 1; set pins, 0 side 1; nop; jmp x--, 0
        Compare("a four-instruction loop", [0xE001, 0xF000, 0xA042, 0x0040], 50_000_000);

        // A colour pixel: seven SETs, six reads of a byte, and a jump.
        Compare(
            "a pixel loop",
            [
                0xF201,
                0xF203,
                0x4408,
                0xE107,
                0x5108,
                0xF405,
                0x4308,
                0xE101,
                0x5108,
                0xF300,
                0x4208,
                0xE208,
                0x5008,
                0x1040,
            ],
            4_000_000
        );
    }

    private static void Compare(string name, ushort[] words, long turns)
    {
        using var folder = new TemporaryFolder();
        var start = new PioMachine(
            0,
            1 << 16,
            (uint)(words.Length - 1) << 12,
            ShiftControl,
            PinControl,
            uint.MaxValue,
            0,
            0,
            0
        );
        long steps = turns * words.Length;
        File.WriteAllText(
            folder.PathOf("case.json"),
            JsonSerializer.Serialize(
                new
                {
                    instructions = words,
                    start,
                    inputs = InputLevels,
                    steps,
                },
                JsonSerializerOptions.Web
            )
        );

        Result? theirs = null;
        double Theirs() =>
            (
                theirs = JsonSerializer.Deserialize<Result>(
                    Shell
                        .Run("node", Path.Combine(Shell.Root, "tests/oracles/time-pio.js"), folder.PathOf("case.json"))
                        .Output,
                    JsonSerializerOptions.Web
                )!
            ).Seconds;
        double Ours()
        {
            var board = new Board();
            var tracer = new PioTracer(
                new PioProgram(words, [start], 0),
                new GpioPlan(Outputs, Inputs, 0),
                board,
                board.Take
            );
            double seconds = Timing.Seconds(() => tracer.RunUntil(PioTracer.StartCycle + theirs!.Cycles));
            var machine = tracer.Block.Machines[0];
            Score.RequireAgreement(
                (tracer.Block.Interpreted, (long)machine.Pc, machine.X, machine.Isr, board.Levels, board.Sum)
                    == (steps, theirs!.Pc, theirs.X, theirs.Isr, theirs.Pins & Outputs, theirs.Sum),
                "rp2040js"
            );
            return seconds;
        }

        double[] times = Timing.Medians(Rounds, Theirs, Ours);
        Console.WriteLine(
            $"{name}: Linescan {steps / times[1] / 1e6:F0}, rp2040js {steps / times[0] / 1e6:F0} million instructions a second"
        );
        Score.AtLeast($"PIO emulation of {name} beside rp2040js", times[0] / times[1], 2, "times its rate");
    }

    private sealed record Result(double Seconds, long Cycles, long Pc, uint X, uint Isr, uint Pins, uint Sum);

    private sealed class Board : IBoard
    {
        public uint Levels { get; private set; }

        public uint Sum { get; private set; }

        public void Drive(long cycle, uint levels) => Levels = levels;

        public uint Sense(long cycle) => InputLevels;

        public void Take(uint word) => Sum += word;
    }
}
