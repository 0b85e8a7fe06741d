using System.Text;

namespace Linescan.Imaging;

/// <summary>Makes version 2 ICC display profiles with sRGB's primaries, and its tone curve or none.</summary>
internal static class IccProfile
{
    private const int HeaderBytes = 128,
        CurvePoints = 1024;

    private static readonly byte[] WhiteD50 = Fixed(0.96420, 1, 0.82491);

    public static byte[] For(ImageLayout layout)
    {
        bool isGray = layout.Channels == 1;
        byte[] name = Text($"{(layout.Linear ? "Linear" : "Standard")} {(isGray ? "gray" : "sRGB")}\0");
        byte[] curve =
        [
            .. Type("curv"),
            .. layout.Linear
                ? Word(0)
                : [.. Word(CurvePoints), .. Enumerable.Range(0, CurvePoints).SelectMany(CurvePoint)],
        ];
        List<(string Name, byte[] Data)> tags =
        [
            ("desc", [.. Type("desc"), .. Word(name.Length), .. name, .. new byte[78]]),
            ("cprt", [.. Type("text"), .. Text("No copyright\0")]),
            ("wtpt", [.. Type("XYZ "), .. WhiteD50]),
        ];

        // The primaries are adapted to D50 by Bradford's method.
        tags.AddRange(
            isGray
                ? [("kTRC", curve)]
                :
                [
                    ("rXYZ", [.. Type("XYZ "), .. Fixed(0.43607, 0.22249, 0.01392)]),
                    ("gXYZ", [.. Type("XYZ "), .. Fixed(0.38515, 0.71687, 0.09708)]),
                    ("bXYZ", [.. Type("XYZ "), .. Fixed(0.14307, 0.06061, 0.71410)]),
                    ("rTRC", curve),
                    ("gTRC", curve),
                    ("bTRC", curve),
                ]
        );

        List<byte> table = [.. Word(tags.Count)],
            data = [];
        int start = HeaderBytes + 4 + (12 * tags.Count);
        foreach (var (tag, bytes) in tags)
        {
            table.AddRange([.. Text(tag), .. Word(start + data.Count), .. Word(bytes.Length)]);
            data.AddRange([.. bytes, .. new byte[-bytes.Length & 3]]);
        }

        // A fixed date keeps the same picture the same bytes.
        byte[] header =
        [
            .. Word(start + data.Count),
            .. Word(0),
            .. Word(0x0210_0000),
            .. Text(isGray ? "mntrGRAYXYZ " : "mntrRGB XYZ "),
            0x07,
            0xD0,
            0,
            1,
            0,
            1,
            .. new byte[6],
            .. Text("acsp"),
            .. new byte[28],
            .. WhiteD50,
        ];
        return [.. header, .. new byte[HeaderBytes - header.Length], .. table, .. data];
    }

    private static byte[] CurvePoint(int index) =>
        Word((int)Math.Round(ushort.MaxValue * Srgb.ToLinear(index / (CurvePoints - 1.0))))[2..];

    private static byte[] Text(string text) => Encoding.ASCII.GetBytes(text);

    private static byte[] Type(string signature) => Text(signature + "\0\0\0\0");

    private static byte[] Fixed(params double[] values) =>
        [.. values.SelectMany(value => Word((int)Math.Round(value * 65536)))];

    private static byte[] Word(int value) => PngChunks.BigEndian(value);
}
