using System.Numerics;

namespace Linescan.Imaging;

/// <summary>
/// A stretch of the interleaved line in which the segments take turns in a fixed order. Whatever depends on the segment
/// alone then fits in a short pattern: as many periods as make a whole number of vectors.
/// </summary>
internal sealed class Zone
{
    private Zone(int start, int length, ReadOnlySpan<int> period)
    {
        Start = start;
        Length = length;
        PaddedLength = (length + Vector<ushort>.Count - 1) / Vector<ushort>.Count * Vector<ushort>.Count;
        Segments = new int[Math.Min(CommonMultiple(period.Length, Vector<ushort>.Count), PaddedLength)];
        for (var i = 0; i < Segments.Length; i++)
        {
            Segments[i] = period[i % period.Length];
        }
    }

    public int Start { get; }

    public int Length { get; }

    /// <summary>The length, rounded up to whole vectors.</summary>
    public int PaddedLength { get; }

    /// <summary>The pattern of segment indexes.</summary>
    public int[] Segments { get; }

    /// <summary>Splits a line into zones: one for most sensors, two where each half has its own outputs.</summary>
    public static List<Zone> Split(LineFormat format)
    {
        var owners = format.SegmentOfEachSample();
        var pixels = format.Segments.Aggregate(1L, (period, segment) =>
            Math.Min(CommonMultiple(period, segment.Step), format.Width)
        );
        var zones = new List<Zone>();
        for (var start = 0; start < owners.Length; )
        {
            var period = Math.Min((int)pixels * format.Channels.Count, owners.Length - start);
            var end = start + period;
            while (end < owners.Length && owners[end] == owners[end - period])
            {
                end++;
            }

            zones.Add(new Zone(start, end - start, owners.AsSpan(start, period)));
            start = end;
        }

        return zones;
    }

    private static long CommonMultiple(long a, long b) => a / (long)BigInteger.GreatestCommonDivisor(a, b) * b;
}
