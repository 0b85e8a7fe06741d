using Linescan.Compiler;
using Linescan.Hosting;
using Linescan.Programs;

namespace Linescan.Cli.Doctor.Targets;

/// <summary>
/// Sends words at the rig's own speed, in bursts with rests between them, as lines come, and counts the stalls.
/// A link that carries a steady stream may yet sleep in each rest, and wake too slowly.
/// </summary>
internal static class BurstTest
{
    private const int Chunks = 8;
    private const int TicksPerWord = 3,
        BurstMultiple = 8,
        LongestDelay = 31;
    private const double LongestBurstSeconds = 2e-3,
        RestSeconds = 1e-3;

    // A clock divider has 8 bits of fraction.
    private const double DividerSteps = 256,
        LargestDivider = 65535;

    // mov y, osr; word: in x, 32 [1]; jmp y-- word; mov y, osr; rest: jmp y-- rest
    private const ushort LoadCount = 0xA047,
        SendWord = 0x4120,
        NextWord = 0x0081,
        RestAWhile = 0x0084;

    public static Check Run(ILineHost host, CompiledRig compiled, CancellationToken cancellation)
    {
        var line = compiled.Program;
        double bytesPerSecond = LinkTest.NeededRate(line);
        using var run = host.Start(Request(line, wordSeconds: sizeof(uint) / bytesPerSecond));
        int stalled = Enumerable.Range(0, Chunks).Count(_ => run.Read(cancellation).Stalled);
        return Check.That(
            stalled == 0,
            "bursts",
            FormattableString.Invariant(
                $"{stalled} of {Chunks} chunks stalled, in bursts of {bytesPerSecond / 1e6:F1} MB/s"
            ),
            $"lower --rate, or keep the link awake: {PioDoctor.KeepLinkAwake}"
        );
    }

    private static RunRequest Request(LineProgram line, double wordSeconds)
    {
        double exactDivider = Math.Clamp(wordSeconds / TicksPerWord * PinProbe.CyclesPerSecond, 1, LargestDivider);
        uint dividerSteps = (uint)(exactDivider * DividerSteps);
        double tick = dividerSteps / DividerSteps / PinProbe.CyclesPerSecond;

        int wanted = (int)Math.Min(line.Frame.Bytes / sizeof(uint), LongestBurstSeconds / (TicksPerWord * tick));
        int words = Math.Max(1, wanted / BurstMultiple) * BurstMultiple;

        // The rest has as many rounds as the burst has words.
        int restDelay = (int)Math.Min(LongestDelay, RestSeconds / (words * tick));
        ushort[] code = [LoadCount, SendWord, NextWord, LoadCount, (ushort)(RestAWhile | (restDelay << 8))];
        uint wrap = (uint)(code.Length - 1) << 12;
        var machine = new PioMachine(
            0,
            dividerSteps << 8,
            wrap,
            PinProbe.JoinedAutoPush,
            0,
            0,
            0,
            0,
            Osr: (uint)words - 1
        );
        var period = TimeSpan.FromSeconds((2 + (words * (TicksPerWord + 1 + restDelay))) * tick);
        return new RunRequest(new PioProgram(code, [machine], 0), line.Pins, [], words * sizeof(uint), period, 0);
    }
}
