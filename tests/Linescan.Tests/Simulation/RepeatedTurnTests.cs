using Linescan.Compiler;
using Linescan.Programs;
using Linescan.Simulation.Pio;
using Linescan.Tests.Support;

namespace Linescan.Tests.Simulation;

/// <summary>
/// Repeating a watched turn gives the words that running every edge gives, whether the clocks are right or wrong.
/// </summary>
public class RepeatedTurnTests
{
    // The checker sees every edge of the first three lines.
    private const int Lines = 7;
    private const int Rounds = 24;

    private static readonly CompiledRig Flatbed = TestRigs.Compile(TestRigs.Flatbed);

    // The sampler's SET PINS and IN PINS, which make up its pixel loop.
    private static readonly int[] Loop =
    [
        .. Enumerable
            .Range(0, Flatbed.Machines[0].Instructions.Count)
            .Where(address => (Flatbed.Program.Pio.Instructions[address] & 0xE0E0) is 0xE000 or 0x4000),
    ];

    [Theory]
    [InlineData("ilx724ka-pi5")]
    [InlineData("ilx511-pi5")]
    [InlineData("tcd2723bfg-pi5")]
    public void A_sound_program_gives_the_same_words_for_less_work(string rig)
    {
        var compiled = TestRigs.Compile(rig);

        Assert.InRange(ShareInterpreted(compiled, compiled.Program.Pio), 0, 0.7);
    }

    [Fact]
    public void So_does_one_with_random_wrong_levels_and_delays()
    {
        var random = new Random(8);
        var sound = Flatbed.Program.Pio;
        double shares = 0;
        for (int round = 0; round < Rounds; round++)
        {
            ushort[] words = [.. sound.Instructions];
            foreach (int address in random.GetItems(Loop, 1 + (round % 3)))
            {
                bool sets = words[address] >= 0xE000;
                words[address] ^= (ushort)(1 << (sets && random.Next(2) == 0 ? random.Next(4) : random.Next(8, 13)));
            }

            shares += ShareInterpreted(Flatbed, sound with { Instructions = words });
        }

        Assert.InRange(shares / Rounds, 0, 0.8);
    }

    [Fact]
    public void So_does_one_whose_edges_are_still_on_their_way_when_a_turn_ends()
    {
        // The sensor is so slow that no sample is settled, so the time of every edge shows. Each instruction gets to be
        // the loop's last.
        var slow = new SourceFile(
            "Slow.sensor.json",
            TestRigs.Extending(
                "ILX724KA",
                """  "limits": { "t13": { "typ": "150 ns", "source": "assumed: for this test" } }  """
            )
        );
        var built = Flatbed with
        {
            Setup = TestRigs.Compile(TestRigs.Flatbed, "\"sensor\": \"Slow\", \"pixelRate\": \"1 MHz\"", slow).Setup,
        };
        var sound = Flatbed.Program.Pio;
        foreach (int start in Enumerable.Range(0, Loop.Length))
        {
            ushort[] words = [.. sound.Instructions];
            for (int place = 0; place < Loop.Length; place++)
            {
                words[Loop[place]] = sound.Instructions[Loop[(start + place) % Loop.Length]];
            }

            Assert.InRange(ShareInterpreted(built, sound with { Instructions = words }), 0, 0.7);
        }
    }

    /// <summary>Runs a program both ways, and asserts that words, times and the checker's findings agree.</summary>
    private static double ShareInterpreted(CompiledRig compiled, PioProgram program)
    {
        var (plain, repeating) = (Run(compiled, program, bench => bench), Run(compiled, program, bench => bench.Bench));
        Assert.Equal(plain.Pauses, repeating.Pauses);
        Assert.Equal(plain.Findings, repeating.Findings);
        Assert.True(
            plain.Words.SequenceEqual(repeating.Words),
            $"The words differ for {string.Join(' ', program.Instructions.Select(word => $"{word:X4}"))}."
        );
        return (double)repeating.Interpreted / plain.Interpreted;
    }

    private static (List<uint> Words, List<long> Pauses, List<string> Findings, long Interpreted) Run(
        CompiledRig compiled,
        PioProgram program,
        Func<WatchedBench, IBoard> board
    )
    {
        var bench = new WatchedBench(compiled);
        bench.Prepare(firstLine: 0);
        var preamble = compiled.Program.Preamble;
        for (int step = 0; step < preamble.Count; step++)
        {
            bench.Drive(200 * (step - preamble.Count), preamble[step]);
        }

        var (words, pauses) = (new List<uint>(), new List<long>());
        var tracer = new PioTracer(program, compiled.Program.Pins, board(bench), words.Add);
        while (words.Count < Lines * compiled.Program.Frame.Bytes / 4)
        {
            // Both kinds of pause, in the middle of lines.
            tracer.RunUntilWords(tracer.Words + 1009);
            pauses.Add(tracer.Cycle);
            tracer.RunUntil(tracer.Cycle + 10_007);
        }

        return (
            words,
            pauses,
            [.. bench.Bench.Findings().Select(finding => finding.ToString())],
            tracer.Block.Interpreted
        );
    }
}
