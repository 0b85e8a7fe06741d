namespace Linescan.Imaging;

/// <summary>Faults between the converter and the host, which show in the codes' bits.</summary>
internal static class BitFaults
{
    // Among this many different values, a working bit is all but certain to change.
    private const int EnoughValues = 24;

    public static Diagnosis? Find(IReadOnlyList<CopiedLine> lines, LineFormat format)
    {
        var (codes, bits, step) = (lines[^1].Codes, format.Bits, format.Channels.Count);
        double Roughness(Func<int, int> decode) =>
            Enumerable
                .Range(step, codes.Length - step)
                .Sum(i => (double)Math.Abs(decode(codes[i]) - decode(codes[i - step]))) / codes.Length;

        // A bus of eight wires carries a wider code in two halves, each of which turns round.
        double asRead = Roughness(code => code);
        double turned = Math.Min(
            Roughness(code => Mirror(code, bits)),
            bits < 16 ? asRead : Roughness(code => (Mirror(code >> 8, 8) << 8) | Mirror(code, 8))
        );
        if (asRead > 4 * turned && asRead > format.FullScale() / 2000.0)
        {
            return new Diagnosis(
                Symptom.ReversedBits,
                "The converter's bits arrive in reverse order: the line is noise as read, "
                    + "and smooth when they are turned round. Check the order of the data wires, "
                    + "or the rig's reversedBits option."
            );
        }

        var values = lines.SelectMany(line => line.Codes).Distinct().ToList();
        List<int> stuck =
        [
            .. Enumerable
                .Range(0, bits)
                .Where(bit =>
                    values.DistinctBy(code => code >> (bit + 1)).Count() >= EnoughValues
                    && values.DistinctBy(code => (code >> bit) & 1).Count() == 1
                ),
        ];
        return stuck.Count == 0
            ? null
            : new Diagnosis(
                Symptom.StuckBits,
                $"The converter's bit {string.Join(", ", stuck)} never changes, though higher ones do. "
                    + "Check that data wire for a break or a short."
            );
    }

    private static int Mirror(int code, int bits)
    {
        int mirrored = 0;
        for (int bit = 0; bit < bits; bit++)
        {
            mirrored = (mirrored << 1) | ((code >> bit) & 1);
        }

        return mirrored;
    }
}
