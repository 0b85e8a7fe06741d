using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Solving;
using Linescan.Programs;

namespace Linescan.Compiler.Patterns;

/// <summary>A line as an SPI host sends it.</summary>
/// <param name="Program">The transfers.</param>
/// <param name="Pause">The longest time between two of them, in picoseconds.</param>
/// <param name="SweptTicks">How long the sensor is clocked before its transfer, to sweep its register.</param>
internal sealed record SpiLine(SpiProgram Program, long Pause, long SweptTicks);

/// <summary>A line's pattern as bytes for a shift register that a counter latches after every four or eight clocks.</summary>
internal static class SpiLowering
{
    // Only a DMA transfer has no gaps. The driver uses DMA from 96 bytes up, if the transfer is too long to be polled for 30 µs.
    private const int FewestBytes = 96;
    private const int MostBytes = 65532;
    private const int PolledBytesPerHertz = 300_000;

    // A sweep leaves the host room for the idle bytes with which it opens a transfer.
    private const int HostLeadInBytes = 128;

    // Room for the last sample to come back, and for the half words at both ends.
    private const int SparePixels = 3;

    public static Outcome<SpiLine> Lower(LinePattern pattern)
    {
        var (plan, setup, grid) = (pattern.Plan, pattern.Setup, pattern.Pixel.Grid);
        var (bits, pixels, core) = (setup.LatchBits, plan.Readout.Frame.Pixels, (long)Math.Round(setup.Rig.Host.ClockHz));

        // An exposure that fits in the transfer is exact. A longer one is the gap between two.
        var lead = pattern.Transfer(0, WhyTooLong(setup, grid, pixels, plan.Readout.Go) is null ? long.MaxValue : grid.Ticks * 64L);
        var split = lead.FindLastIndex(hold => (hold.Marks & GpioMarks.Wait) != 0);
        var (before, transfer) = (lead.Take(Math.Max(0, split)).ToList(), lead.Skip(split + 1).ToList());
        if ((WhyTooLong(setup, grid, pixels, TicksOf(transfer)) ?? WhyTooLong(setup, grid, 0, TicksOf(before))) is { } failure)
        {
            return failure;
        }

        var room = ((MostBytes - HostLeadInBytes) * 8L / bits) - TicksOf(transfer) - ((pixels + SparePixels) * (long)grid.Ticks);
        var leadIn = plan.Pulses.Count > 0 ? pattern.Resting((Whole.Floor(plan.Pulses[0].First, grid.Ticks) - 1) * grid.Ticks, 0)
            : pattern.ExposesWholeLine ? pattern.Sweep(Math.Min(room, plan.SpareTicks))
            : [];
        var readoutStart = TicksOf(leadIn) + TicksOf(transfer);
        var levels = WholeTransfer(pattern, [.. leadIn, .. transfer], TicksOf(leadIn));

        var speed = Whole.Ceiling(core, grid.Divider / bits);
        var fewest = (int)Math.Max(FewestBytes, (speed / PolledBytesPerHertz) + 1);
        List<SpiRun> Runs(List<uint> ticks, uint start) => Compress(Encode(ticks, start, bits, fewest), 2 * grid.Ticks * bits / 8);
        long Nanoseconds(long ticks) => Whole.Nearest(ticks * grid.Tick, 1000);
        var gap = TicksOf(lead.Take(split + 1));
        List<SpiTransfer> transfers = split < 0
            ? [new(Nanoseconds(plan.LineTicks), Runs(levels, plan.Readout.Idle))]
            : [new(Nanoseconds(plan.LineTicks - gap), Runs(EachTick([.. before, lead[split] with { Ticks = 1 }]), plan.Readout.Idle)), new(Nanoseconds(gap), Runs(levels, lead[split].Levels))];

        // Each tick's levels are latched as its last bit goes in, and the converter's first bit comes with the next clock.
        var select = readoutStart + pattern.Pixel.InLoop(pattern.Pixel.Problem.Reads[0].Variable);
        var firstSampleBit = (int)((bits / 2) + ((select + 1) * bits));
        var parking = Encode([plan.Readout.Idle, plan.Readout.Idle], plan.Readout.Idle, bits, fewest: 0);
        var program = new SpiProgram((int)speed, (int)core, parking, transfers, firstSampleBit, grid.Ticks * bits, pixels, pattern.ExposesWholeLine || split >= 0);
        var pause = Math.Max(plan.LineTicks - gap - levels.Count, split < 0 ? 0 : lead[split].Ticks);
        return new SpiLine(program, pause * grid.Tick, pattern.ExposesWholeLine ? TicksOf(leadIn) : 0);
    }

    public static Failure? WhyTooLong(Circuit.Setup setup, PixelGrid grid, int pixels, long transferTicks) =>
        Whole.Ceiling((transferTicks + (((long)pixels + SparePixels) * grid.Ticks)) * setup.LatchBits, 8) is > MostBytes and var bytes
            ? new Failure(Rules.DoesNotFit, "the length of an SPI transfer", () => $"a line takes {bytes} bytes, but one SPI transfer holds {MostBytes}.")
            : null;

    private static long TicksOf(IEnumerable<Hold> holds) => holds.Sum(hold => hold.Ticks);

    private static List<uint> EachTick(IEnumerable<Hold> holds) => [.. holds.SelectMany(hold => Enumerable.Repeat(hold.Levels, (int)hold.Ticks))];

    /// <summary>The levels of each tick from the start of the bus's transfer to the end of the readout, with the shutter's pulses laid over them.</summary>
    private static List<uint> WholeTransfer(LinePattern pattern, List<Hold> beforeReadout, long transferStart)
    {
        var (plan, levels) = (pattern.Plan, EachTick(beforeReadout));
        var twoPixels = EachTick(pattern.TwoPixels(plan.Readout.Idle));
        var pulsesEnd = plan.Pulses.Count == 0 ? 0 : transferStart + plan.Pulses.Max(train => train.StartOf(train.Count - 1) + train.Width);
        for (var pixels = 0; pixels < plan.Readout.Frame.Pixels || levels.Count < pulsesEnd; pixels += 2)
        {
            levels.AddRange(twoPixels);
        }

        levels.AddRange(Enumerable.Repeat(twoPixels.Last(), pattern.Pixel.Grid.Ticks));
        levels.Add(plan.Readout.Idle);
        foreach (var train in plan.Pulses)
        {
            var draining = pattern.Setup.Shutter!.Drains[0].Level;
            for (var tick = 0L; tick < train.Count * train.Width; tick++)
            {
                var at = (int)(transferStart + train.StartOf(tick / train.Width) + (tick % train.Width));
                levels[at] = pattern.Setup.SensorPins.Drive(levels[at], draining.Pin, draining.High);
            }
        }

        return levels;
    }

    /// <summary>The counter latches in the middle of its count, so a transfer starts and ends with half a word. The last levels fill it up.</summary>
    private static List<byte> Encode(List<uint> ticks, uint start, int bits, int fewest)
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
        foreach (var levels in ticks)
        {
            Send(levels, 0, bits);
        }

        var end = ticks.Last();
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
