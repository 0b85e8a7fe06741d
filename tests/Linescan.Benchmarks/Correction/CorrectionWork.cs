using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Linescan.Imaging;

namespace Linescan.Benchmarks;

/// <summary>Big-endian colour lines in memory, their references, and the ways to turn them into aligned rows.</summary>
internal sealed class CorrectionWork
{
    public const int Width = 7450,
        Samples = 3 * Width,
        LineBytes = 2 * Samples,
        ExtraLines = 2 * NoiseSource.RowSpacing;

    private readonly int _lines;
    private readonly ushort[] _blackLevels = [NoiseSource.Black, NoiseSource.Black, NoiseSource.Black];
    private readonly LineFormat _format = NoiseSource.FormatOf(Width);
    private readonly Calibration _calibration = NoiseSource.Calibrate(Width);

    public CorrectionWork(int lines)
    {
        // Some codes lie below dark and some above white, so both clamps work.
        var random = new Random(1);
        (_lines, Raw) = (lines, new byte[lines * LineBytes]);
        for (int at = 0; at < Raw.Length; at += 2)
        {
            BinaryPrimitives.WriteUInt16BigEndian(Raw.AsSpan(at), (ushort)random.Next(52_000));
        }
    }

    public byte[] Raw { get; }

    public ushort[] Dark { get; } = NoiseSource.Dark(Width).Codes.ToArray();

    public ushort[] White { get; } = NoiseSource.White(Width).Codes.ToArray();

    /// <summary>Rounding may differ by one step.</summary>
    public static bool Agree(ushort[] ours, ushort[] theirs) =>
        ours.Length == theirs.Length && ours.Zip(theirs).All(pair => Math.Abs(pair.First - pair.Second) <= 1);

    public ushort[] NewPicture() => new ushort[(_lines - ExtraLines) * Samples];

    /// <summary>Prepares one pass through the public API.</summary>
    public Action Ours(ushort[] picture)
    {
        var corrector = new LineCorrector(_format, _calibration);
        return () =>
        {
            for (int line = 0; line < _lines; line++)
            {
                corrector.PushBigEndian(
                    Raw.AsSpan(line * LineBytes, LineBytes),
                    _blackLevels,
                    picture.AsSpan(Math.Max(0, line - ExtraLines) * Samples, Samples)
                );
            }
        };
    }

    /// <summary>
    /// The plain reference: one sample at a time, with no bounds checks and no work that a table can save.
    /// </summary>
    public unsafe Action Scalar(ushort[] picture)
    {
        float[] darks = Array.ConvertAll(Dark, code => (float)code),
            gains = [.. White.Zip(Dark, (white, dark) => 65535f / (white - dark))];
        return () =>
        {
            fixed (
                ushort* codes = MemoryMarshal.Cast<byte, ushort>(Raw.AsSpan()),
                    rows = picture
            )
            fixed (
                float* dark = darks,
                    gain = gains
            )
            {
                for (nint row = 0; row < _lines - ExtraLines; row++)
                {
                    for (nint colour = 0; colour < 3; colour++)
                    {
                        ushort* from = codes + ((row + (colour * NoiseSource.RowSpacing)) * Samples),
                            to = rows + (row * Samples);
                        for (nint i = colour; i < Samples; i += 3)
                        {
                            int value = float.ConvertToIntegerNative<int>(
                                ((BinaryPrimitives.ReverseEndianness(from[i]) - dark[i]) * gain[i]) + 0.5f
                            );
                            to[i] = (ushort)(
                                value < 0 ? 0
                                : value > ushort.MaxValue ? ushort.MaxValue
                                : value
                            );
                        }
                    }
                }
            }
        };
    }
}
