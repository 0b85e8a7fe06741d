using Linescan.Compiler;
using Linescan.Programs;
using Linescan.Simulation;
using Linescan.Simulation.Pio;
using Linescan.Tests.Support;

namespace Linescan.Tests.Simulation;

/// <summary>Skipping the idle turns of a long exposure gives the words that running every edge gives.</summary>
public class IdleSkippingTests
{
    private const int Lines = 6;
    private const string Motor =
        """ "motor": { "step": 12, "direction": 13, "stepsPerLine": 1, "startRate": "1 kHz", "maxRate": "3 kHz", "acceleration": 40000, "travel": 2000 } """;

    [Theory]
    [InlineData("ilx724ka-pi5", """ "exposure": "3 ms" """)]
    [InlineData("ilx724ka-pi5", """ "exposure": { "red": "3 ms", "green": "1 ms", "blue": "1 ms" } """)]
    [InlineData("ilx724ka-pi5", """ "exposure": "3 ms",""" + Motor)]
    [InlineData("upd3734a-pi5", """ "exposure": "5 ms" """)]
    [InlineData("tcd2916bfg-pi5", """ "exposure": "3 ms", "pixelRate": "max" """)]
    [InlineData("tcd2916bfg-pi5", """ "exposure": "5 ms", "mode": "color-600dpi-bit-clamp" """)]
    [InlineData("tcd2964bfg-pi5", """ "exposure": "9 ms" """)]
    [InlineData("tcd1304-pi5", """ "exposure": "30 ms" """)]
    [InlineData("s11639-pi5", """ "exposure": "10 ms" """)]
    public void A_sound_program_gives_the_same_words_for_a_fraction_of_the_work(string rig, string changes)
    {
        var compiled = Short(rig, changes);

        Assert.InRange(ShareInterpreted(compiled, compiled.Program.Pio), 0, 0.3);
    }

    [Theory]
    [InlineData("ilx724ka-pi5", """ "exposure": "300 us" """)]
    [InlineData("tcd2964bfg-pi5", """ "exposure": "600 us", "mode": "1200dpi" """)]
    public void So_does_one_with_random_wrong_levels_and_delays(string rig, string changes)
    {
        var (compiled, random) = (Short(rig, changes), new Random(3));
        var sound = compiled.Program.Pio;
        int[] loop =
        [
            .. Enumerable
                .Range(0, compiled.Machines[0].Instructions.Count)
                .Where(address => (sound.Instructions[address] & 0xE0E0) is 0xE000 or 0x4000),
        ];
        double shares = 0;
        for (int round = 0; round < 20; round++)
        {
            ushort[] words = [.. sound.Instructions];
            int address = random.GetItems(loop, 1)[0];
            words[address] ^= (ushort)(
                1 << (words[address] >= 0xE000 && random.Next(2) == 0 ? random.Next(4) : random.Next(8, 13))
            );
            shares += ShareInterpreted(compiled, sound with { Instructions = words });
        }

        Assert.InRange(shares / 20, 0, 0.8);
    }

    [Theory]
    [InlineData("ilx724ka-pi5")]
    [InlineData("tcd2916bfg-pi5")]
    [InlineData("tcd2964bfg-pi5")]
    [InlineData("tcd1304-pi5")]
    public void Ten_seconds_take_under_a_hundredth_of_their_instructions(string rig)
    {
        var compiled = Short(rig, """ "exposure": "10 s" """);
        var tracer = Start(compiled, compiled.Program.Pio, bench => bench.Bench, _ => { }).Tracer;
        tracer.RunUntilWords(2L * compiled.Program.Frame.Passes * compiled.Program.Frame.Bytes / 4);

        // Each pixel takes eight instructions or more.
        Assert.InRange(tracer.Block.Interpreted, 0, 10 * compiled.Program.PixelRateHz * 8 / 100);
    }

    [Fact]
    public void A_register_whose_clocks_rest_adds_its_own_dark_charge()
    {
        // The ILX724KA gives 0.3 mV in 10 ms, so its photodiodes gather 30 mV in a second: 492 codes of 4 V / 65536.
        const double OneSecond = 0.03 / 4 * 65536;
        double DarkCodes(Func<PioProgram, PioProgram> change)
        {
            var compiled = TestRigs.Compile(TestRigs.Flatbed, """ "exposure": "1 s" """);
            var host = new MeddlingHost(new SimulatedHost(compiled.Rig, UniformPicture.Black, seed: 1), request =>
                request with
                {
                    Pio = change(request.Pio),
                }
            );
            using var scanner = new RigScanner(compiled, host);
            return scanner.ReadLines(2).Select(line => line.Codes.Mean()).Last()
                - (compiled.Program.Channels[0].OffsetVolts / 4 * 65536);
        }

        Assert.InRange(DarkCodes(program => program), 0.95 * OneSecond, 1.05 * OneSecond);
        Assert.InRange(
            DarkCodes(program => program with { Machines = [program.Machines[0], program.Machines[2]] }),
            1.9 * OneSecond,
            2.1 * OneSecond
        );
    }

    private static CompiledRig Short(string rig, string changes) =>
        TestRigs.Compile(TestRigs.Read(rig, changes).WithShortLines(), settings => settings);

    private static double ShareInterpreted(CompiledRig compiled, PioProgram program)
    {
        var (plain, skipping) = (Run(compiled, program, bench => bench), Run(compiled, program, bench => bench.Bench));
        Assert.Equal(plain.Pauses, skipping.Pauses);
        Assert.Equal(plain.Findings, skipping.Findings);
        Assert.True(
            plain.Words.SequenceEqual(skipping.Words),
            $"The words differ for {string.Join(' ', program.Instructions.Select(word => $"{word:X4}"))}."
        );
        return (double)skipping.Interpreted / plain.Interpreted;
    }

    private static (List<uint> Words, List<long> Pauses, List<string> Findings, long Interpreted) Run(
        CompiledRig compiled,
        PioProgram program,
        Func<WatchedBench, IBoard> board
    )
    {
        var (words, pauses) = (new List<uint>(), new List<long>());
        var (bench, tracer) = Start(compiled, program, board, words.Add);
        while (words.Count < Lines * compiled.Program.Frame.Passes * compiled.Program.Frame.Bytes / 4)
        {
            // Both kinds of pause, in readouts and between them.
            tracer.RunUntilWords(tracer.Words + 101);
            pauses.Add(tracer.Cycle);
            tracer.RunUntil(tracer.Cycle + 20_011);
        }

        // The checker counts no pixel of a skipped turn, but every time that it measures must agree.
        var findings = bench
            .Bench.Findings()
            .Where(finding => !finding.IsCount)
            .Select(finding => $"{finding.Symbol} {finding.Actual}");
        return (words, pauses, [.. findings], tracer.Block.Interpreted);
    }

    private static (WatchedBench Bench, PioTracer Tracer) Start(
        CompiledRig compiled,
        PioProgram program,
        Func<WatchedBench, IBoard> board,
        Action<uint> onWord
    )
    {
        var bench = new WatchedBench(compiled);
        bench.Prepare(firstLine: 0);
        var preamble = compiled.Program.Preamble;
        for (int step = 0; step < preamble.Count; step++)
        {
            bench.Drive(200 * (step - preamble.Count), preamble[step]);
        }

        return (bench, new PioTracer(program, compiled.Program.Pins, board(bench), onWord));
    }
}
