using Linescan.Compiler.Definitions;
using Linescan.Programs;

namespace Linescan.Compiler.Targets.Spi;

/// <summary>Levels as bytes for a shift register that a counter latches after every four or eight clocks.</summary>
internal static class LatchBytes
{
    public const int BitsPerByte = 8;

    /// <summary>
    /// The counter latches in the middle of its count, so a transfer starts and ends with half a word. The last levels
    /// fill it up.
    /// </summary>
    public static List<byte> Encode(List<uint> ticks, uint startLevels, int wordBits, int fewestBytes)
    {
        var bytes = new List<byte>();
        int pending = 0,
            pendingBits = 0;
        void Send(uint bits, int count)
        {
            pending = (pending << count) | (int)(bits & ((1u << count) - 1));
            pendingBits += count;
            if (pendingBits >= BitsPerByte)
            {
                pendingBits -= BitsPerByte;
                bytes.Add((byte)(pending >> pendingBits));
            }
        }

        var halfBits = wordBits / 2;
        Send(startLevels >> Wire.FirstLatched, halfBits);
        ticks.ForEach(levels => Send(levels >> Wire.FirstLatched, wordBits));

        var lastWord = ticks.Last() >> Wire.FirstLatched;
        while (pendingBits + halfBits != BitsPerByte || bytes.Count < fewestBytes)
        {
            Send(lastWord, wordBits);
        }

        Send(lastWord >> halfBits, halfBits);
        return bytes;
    }

    /// <summary>Folds each stretch that repeats three times or more into one run.</summary>
    public static List<SpiRun> Compress(List<byte> bytes, int period)
    {
        var runs = new List<SpiRun>();
        var plainFrom = 0;
        for (var at = 0; at < bytes.Count; )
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

            var repeats = 1 + (same / period);
            runs.Add(new SpiRun(1, bytes.GetRange(plainFrom, at - plainFrom)));
            runs.Add(new SpiRun(repeats, bytes.GetRange(at, period)));
            at += repeats * period;
            plainFrom = at;
        }

        runs.Add(new SpiRun(1, bytes.GetRange(plainFrom, bytes.Count - plainFrom)));
        return runs.FindAll(run => run.Bytes.Count > 0);
    }
}
