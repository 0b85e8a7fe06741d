using Linescan.Programs;

namespace Linescan.Reading;

/// <summary>Sorts a frame's samples into a line's codes and black levels.</summary>
internal sealed class FrameDecoder(LineFormat format, FrameLayout layout)
{
    private static readonly byte[] MirroredBytes =
    [
        .. Enumerable.Range(0, 256).Select(value => (byte)(((uint)value * 0x0202020202UL & 0x010884422010UL) % 1023)),
    ];

    private readonly ushort[] _black = new ushort[layout.Taps.Max(tap => tap.BlackCount)];

    /// <summary>The code that stands for no light where nothing better is known.</summary>
    public ushort NoLight { get; } = (ushort)(format.FallsWithLight ? (1 << format.Bits) - 1 : 0);

    public void Decode(ReadOnlySpan<byte> frame, int pass, Span<ushort> codes, Span<ushort> blackLevels)
    {
        int channels = format.Channels.Count;
        for (int i = 0; i < layout.Taps.Count; i++)
        {
            var (tap, segment) = (layout.Taps[i], format.Segments[i]);
            if (tap.Pass == pass)
            {
                int first = segment.First + (tap.Backwards ? (segment.Count - 1) * segment.Step : 0);
                Copy(
                    frame,
                    tap,
                    0,
                    segment.Count,
                    codes,
                    (first * channels) + segment.ChannelIndex,
                    (tap.Backwards ? -channels : channels) * segment.Step
                );
                blackLevels[i] = tap.BlackCount == 0 ? NoLight : BlackLevel(frame, tap);
            }
        }
    }

    private static void Copy(
        ReadOnlySpan<byte> frame,
        SampleTap tap,
        int firstPixel,
        int count,
        Span<ushort> target,
        int at,
        int step
    )
    {
        var (mirrored, shift, mask, flip) = tap.Coding;
        int high = tap.HighByte + (firstPixel * tap.Stride),
            toLow = tap.LowByte - tap.HighByte,
            stride = tap.Stride;
        for (; count > 0; count--, high += stride, at += step)
        {
            int word = mirrored
                ? (MirroredBytes[frame[high + toLow]] << 8) | MirroredBytes[frame[high]]
                : (frame[high] << 8) | frame[high + toLow];
            target[at] = (ushort)(((word >> shift) & mask) ^ flip);
        }
    }

    // The mean of the middle half: pixels at the shield's edge catch light, and a layout may be off by a few.
    private ushort BlackLevel(ReadOnlySpan<byte> frame, SampleTap tap)
    {
        var values = _black.AsSpan(0, tap.BlackCount);
        Copy(frame, tap, -tap.BlackLead, values.Length, values, 0, 1);
        values.Sort();
        var middle = values[(values.Length / 4)..^(values.Length / 4)];
        int sum = middle.Length / 2;
        foreach (ushort value in middle)
        {
            sum += value;
        }

        return (ushort)(sum / middle.Length);
    }
}
