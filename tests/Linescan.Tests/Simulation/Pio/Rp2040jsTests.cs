using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json;
using Linescan.Programs;
using Linescan.Simulation.Pio;
using Linescan.Tests.Support;
using static Linescan.Tests.Simulation.Pio.Asm;

namespace Linescan.Tests.Simulation.Pio;

/// <summary>
/// Compares the emulator with an outside one. The programs keep to what rp2040js gets right: one machine that never
/// stalls, no autopull, no conditional PUSH or PULL, no OUT of 32 bits and no pin range that wraps. It runs EXEC within
/// one step, so that is out too.
/// </summary>
public class Rp2040jsTests
{
    private const uint Outputs = 0x0000_FFFF,
        Inputs = 0x0FFF_0000;

    [SkippableFact]
    public void Random_programs_give_the_same_registers_edges_and_words()
    {
        Case[] cases = [.. Enumerable.Range(0, 500).Select(RandomCase)];

        var results = AskOracle(cases);

        Assert.Equal(cases.Length, results.Length);
        Assert.All(cases.Zip(results), pair => Compare(pair.First, pair.Second));
        Assert.InRange(results.Sum(result => result.Edges.Length), 5000, int.MaxValue);
        Assert.InRange(results.Sum(result => result.Words.Length), 5000, int.MaxValue);
    }

    private static void Compare(Case given, Result expected)
    {
        var board = new RecordingBoard(_ => given.Inputs);
        List<uint> words = [];
        var tracer = new PioTracer(
            new PioProgram(given.Instructions, [given.Start], 0),
            new GpioPlan(0, Outputs | Inputs, 0),
            board,
            words.Add
        );
        tracer.Block.Gpio.EnableInputs(Outputs, false);
        tracer.Block.Gpio.Select(Inputs, pio: false, 0);
        var machine = tracer.Block.Machines[0];

        // rp2040js counts ticks and knows no divider.
        long CycleOf(long tick) => PioTracer.StartCycle + (tick * (given.Start.ClockDivider >> 16));
        foreach (var checkpoint in expected.Checkpoints)
        {
            tracer.RunUntil(CycleOf(checkpoint.Tick));
            long[] state =
            [
                machine.Pc,
                machine.X,
                machine.Y,
                machine.Isr,
                machine.IsrCount,
                machine.Osr,
                machine.OsrCount,
                tracer.Block.Flags.Visible,
            ];
            Assert.Equal(checkpoint.State, state);
        }

        Assert.Equal(expected.Edges.Select(edge => (CycleOf(edge.Tick), edge.Levels)), board.Edges);
        Assert.Equal(expected.Words, words);
    }

    private static Result[] AskOracle(Case[] cases)
    {
        Skip.IfNot(
            Directory.Exists(Repository.PathOf("tests/oracles/node_modules/rp2040js")),
            "Run 'npm ci' in tests/oracles."
        );
        using var node = StartNode();
        JsonSerializer.Serialize(node.StandardInput.BaseStream, cases, JsonSerializerOptions.Web);
        node.StandardInput.Close();
        var errors = node.StandardError.ReadToEndAsync();
        string output = node.StandardOutput.ReadToEnd();
        node.WaitForExit();
        Assert.True(node.ExitCode == 0, errors.Result);
        return JsonSerializer.Deserialize<Result[]>(output, JsonSerializerOptions.Web)!;
    }

    private static Process StartNode()
    {
        try
        {
            return Process.Start(
                new ProcessStartInfo("node", [Repository.PathOf("tests/oracles/run-pio.js")])
                {
                    RedirectStandardInput = true,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;
        }
        catch (Win32Exception)
        {
            throw new SkipException("Install Node.js.");
        }
    }

    private static Case RandomCase(int seed)
    {
        var random = new Random(seed);
        bool Coin() => random.Next(2) == 0;
        uint Value() => Coin() ? (uint)random.Next(20) : (uint)random.NextInt64();
        int sideWidth = random.Next(6);
        var setup = new Setup
        {
            Entry = random.Next(32),
            Divider = random.Next(1, 6),
            WrapBottom = random.Next(8),
            WrapTop = random.Next(16, 32),
            JumpPin = random.Next(16, 28),
            StatusLevel = random.Next(2),
            SideWidth = sideWidth,
            SideOptional = sideWidth > 0 && Coin(),
            SideDirections = random.Next(4) == 0,
            SideBase = random.Next(8),
            SetBase = random.Next(8),
            SetCount = random.Next(6),
            OutBase = random.Next(8),
            OutCount = random.Next(21),
            InBase = random.Next(32),
            InLeft = Coin(),
            OutLeft = Coin(),
            Autopush = Coin(),
            PushAt = random.Next(1, 33),
            PullAt = random.Next(1, 33),
            X = Value(),
            Y = Value(),
            Isr = Value(),
            Osr = Value(),
        };
        uint inputs = (uint)random.Next() & Inputs;
        ushort[] code =
        [
            .. Enumerable
                .Range(0, 32)
                .Select(address => RandomInstruction(random, address, inputs).Delay(random.Next(32))),
        ];
        return new Case(
            code,
            setup.Pack(),
            inputs,
            Outputs,
            [.. Enumerable.Range(0, 20).Select(_ => random.Next(1, 40))]
        );
    }

    private static ushort RandomInstruction(Random random, int address, uint inputs)
    {
        int Any(params ReadOnlySpan<int> choices) => choices[random.Next(choices.Length)];
        int gpio = random.Next(16, 28);
        return random.Next(16) switch
        {
            0 => Jmp(random.Next(32), random.Next(8)),
            1 => random.Next(3) == 0
                ? Jmp(address, Any(XDecrement, YDecrement))
                : Jmp(random.Next(32), random.Next(1, 8)),
            2 => WaitGpio((int)(inputs >> gpio) & 1, gpio),
            3 or 4 => In(Any(Pins, X, Y, Null, Isr, Osr), random.Next(1, 33)),
            5 or 6 => Out(Any(Pins, Pins, X, Y, Null, PinDirs, PinDirs, Pc, Isr), random.Next(1, 32)),
            7 => Push(block: random.Next(2) == 0),
            8 => Pull(block: false),
            9 or 10 or 11 => Mov(
                Any(Pins, Pins, X, Y, Isr, Osr, Osr, Pc),
                Any(Pins, X, Y, Null, Status, Isr, Osr),
                Any(0, Invert, Reverse)
            ),
            12 => random.Next(2) == 0 ? Irq(random.Next(8)) : IrqClear(random.Next(8)),
            _ => Set(Any(Pins, X, Y, PinDirs), random.Next(32)),
        };
    }

    private sealed record Case(ushort[] Instructions, PioMachine Start, uint Inputs, uint Outputs, int[] Strides);

    private sealed record Result(Checkpoint[] Checkpoints, Edge[] Edges, uint[] Words);

    private sealed record Checkpoint(long Tick, long[] State);

    private sealed record Edge(long Tick, uint Levels);
}
