using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Solving;
using Linescan.Programs;

namespace Linescan.Compiler.Patterns;

/// <summary>A line's pattern as bytes for a shift register that a counter latches after every four or eight clocks.</summary>
internal static class SpiLowering
{
    // Only a DMA transfer has no gaps. The driver uses DMA from 96 bytes up, if the transfer is too long to be polled for 30 µs.
    private const int FewestBytes = 96;
    private const int MostBytes = 65532;
    private const int PolledBytesPerHertz = 300_000;

    public static Outcome<SpiProgram> Lower(LinePattern pattern)
    {
        var (plan, setup, grid) = (pattern.Plan, pattern.Setup, pattern.Pixel.Grid);
        var (bits, pixels, core) = (setup.LatchBits, plan.Readout.Frame.Pixels, (long)Math.Round(setup.Rig.Host.ClockHz));

        // An exposure that fits in the transfer is exact. A longer one is the gap between two.
        var lead = pattern.Transfer(0, WhyTooLong(setup, grid, pixels, plan.Readout.Go) is null ? long.MaxValue : grid.Ticks * 64L);
        var split = lead.FindLastIndex(hold => (hold.Marks & GpioMarks.Wait) != 0);
        var (before, transfer) = (lead.Take(Math.Max(0, split)).ToList(), lead.Skip(split + 1).ToList());
        if ((WhyTooLong(setup, grid, pixels, transfer.Sum(hold => hold.Ticks)) ?? WhyTooLong(setup, grid, 0, before.Sum(hold => hold.Ticks))) is { } failure)
        {
            return failure;
        }

        var speed = Whole.Ceiling(core, grid.Divider / bits);
        var fewest = (int)Math.Max(FewestBytes, (speed / PolledBytesPerHertz) + 1);
        var twoPixels = pattern.TwoPixels(plan.Readout.Idle);
        List<Hold>[] last = [transfer, .. Enumerable.Repeat(twoPixels, pixels / 2), [new(twoPixels.Last().Levels, grid.Ticks), new(plan.Readout.Idle, 1)]];
        List<SpiRun> Runs(List<Hold>[] holds, uint start) => Compress(Encode(holds, start, bits, fewest), 2 * grid.Ticks * bits / 8);
        long Nanoseconds(long ticks) => Whole.Nearest(ticks * grid.Tick, 1000);
        var gap = lead.Take(split + 1).Sum(hold => hold.Ticks);
        List<SpiTransfer> transfers = split < 0
            ? [new(Nanoseconds(plan.LineTicks), Runs(last, plan.Readout.Idle))]
            : [new(Nanoseconds(plan.LineTicks - gap), Runs([before, [lead[split] with { Ticks = 1 }]], plan.Readout.Idle)), new(Nanoseconds(gap), Runs(last, lead[split].Levels))];

        // Each tick's levels are latched as its last bit goes in, and the converter's first bit comes with the next clock.
        var select = transfer.Sum(hold => hold.Ticks) + pattern.Pixel.InLoop(pattern.Pixel.Problem.Reads[0].Variable);
        var parking = Encode([[new Hold(plan.Readout.Idle, 2)]], plan.Readout.Idle, bits, fewest: 0);
        return new SpiProgram((int)speed, (int)core, parking, transfers, (int)((bits / 2) + ((select + 1) * bits)), grid.Ticks * bits, pixels, pattern.ExposesWholeLine || split >= 0);
    }

    public static Failure? WhyTooLong(Circuit.Setup setup, PixelGrid grid, int pixels, long transferTicks) =>
        Whole.Ceiling((transferTicks + ((pixels + 3L) * grid.Ticks)) * setup.LatchBits, 8) is > MostBytes and var bytes
            ? new Failure(Rules.DoesNotFit, "the length of an SPI transfer", () => $"a line takes {bytes} bytes, but one SPI transfer holds {MostBytes}.")
            : null;

    /// <summary>The counter latches in the middle of its count, so a transfer starts and ends with half a word. The last levels fill it up.</summary>
    private static List<byte> Encode(List<Hold>[] stretches, uint start, int bits, int fewest)
    {
        var (bytes, pending, count) = (new List<byte>(), 0, 0);
        void Send(uint levels, int skipped, int sent)
        {
            pending = (pending << sent) | (int)((levels >> (Definitions.Wire.FirstLatched + bits - skipped - sent)) & ((1u << sent) - 1));
            if ((count += sent) >= 8)
            {
                bytes.Add((byte)(pending >> (count -= 8)));
            }
        }

        Send(start, bits / 2, bits / 2);
        foreach (var holds in stretches)
        {
            foreach (var hold in holds)
            {
                for (var tick = 0L; tick < hold.Ticks; tick++)
                {
                    Send(hold.Levels, 0, bits);
                }
            }
        }

        var end = stretches.Last().Last().Levels;
        while (count + (bits / 2) != 8 || bytes.Count < fewest)
        {
            Send(end, 0, bits);
        }

        Send(end, 0, bits / 2);
        return bytes;
    }

    private static List<SpiRun> Compress(List<byte> bytes, int period)
    {
        var (runs, plainFrom) = (new List<SpiRun>(), 0);
        for (var at = 0; at < bytes.Count;)
        {
            var same = 0;
            while (at + period + same < bytes.Count && bytes[at + same] == bytes[at + period + same])
            {
                same++;
            }

            if (same < 2 * period)
            {
                at += same + 1;
                continue;
            }

            runs.AddRange([new(1, bytes.GetRange(plainFrom, at - plainFrom)), new(1 + (same / period), bytes.GetRange(at, period))]);
            plainFrom = at += period * (1 + (same / period));
        }

        runs.Add(new SpiRun(1, bytes.GetRange(plainFrom, bytes.Count - plainFrom)));
        return runs.FindAll(run => run.Bytes.Count > 0);
    }
}
