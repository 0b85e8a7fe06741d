namespace Linescan.Imaging;

/// <summary>Relates a format's segments to places in an interleaved line.</summary>
internal static class SampleMap
{
    public static int SampleCount(this LineFormat format) => checked(format.Width * format.Channels.Count);

    /// <summary>The lines that row alignment needs beyond the picture's height.</summary>
    public static int ExtraLines(this LineFormat format) =>
        checked((int)Math.Ceiling(format.Segments.Max(segment => segment.RowDelay)));

    public static int FullScale(this LineFormat format) => (1 << format.Bits) - 1;

    /// <summary>The code at which the converter clips when there is too much light.</summary>
    public static int BrightestCode(this LineFormat format) => format.FallsWithLight ? 0 : format.FullScale();

    /// <summary>The sign of the change in code that more light makes.</summary>
    public static int Polarity(this LineFormat format) => format.FallsWithLight ? -1 : 1;

    public static IEnumerable<int> SamplesOf(this LineFormat format, LineSegment segment) =>
        Enumerable
            .Range(0, segment.Count)
            .Select(n => ((segment.First + (n * segment.Step)) * format.Channels.Count) + segment.ChannelIndex);

    /// <summary>
    /// Gives the index of the segment that each sample belongs to, and refuses a format that breaks its own rules.
    /// </summary>
    public static int[] SegmentOfEachSample(this LineFormat format)
    {
        Require(
            format.Width > 0 && format.Channels.Count is 1 or 3,
            "have at least one pixel, and one or three channels"
        );
        Require(format.Bits is >= 8 and <= 16, "have 8 to 16 bits");
        var owners = new int[format.SampleCount()];
        Array.Fill(owners, -1);
        for (var index = 0; index < format.Segments.Count; index++)
        {
            var segment = format.Segments[index];
            var last = segment.First + ((segment.Count - 1L) * segment.Step);
            Require(
                segment is { First: >= 0, Step: > 0, Count: > 0 } && last < format.Width,
                "keep its segments inside the line"
            );
            Require((uint)segment.ChannelIndex < format.Channels.Count, "give each segment one of its channels");
            Require(segment.RowDelay >= 0 && double.IsFinite(segment.RowDelay), "have row delays of zero or more");
            foreach (var sample in format.SamplesOf(segment))
            {
                Require(owners[sample] < 0, "have no pixel in two segments");
                owners[sample] = index;
            }
        }

        Require(Array.IndexOf(owners, -1) < 0, "have every pixel in a segment");
        return owners;

        static void Require(bool holds, string rule)
        {
            if (!holds)
            {
                throw new ArgumentException($"A line format must {rule}.", nameof(format));
            }
        }
    }

    /// <summary>
    /// Null if a code means the same in both formats. Row delays and resolution change with scan speed, and do not
    /// count.
    /// </summary>
    public static string? DifferenceFrom(this LineFormat format, LineFormat other) =>
        format.ReadsLike(other) ? null : $"{format.Describe()}, not {other.Describe()}";

    private static bool ReadsLike(this LineFormat format, LineFormat other) =>
        (format.Width, format.Bits, format.FallsWithLight) == (other.Width, other.Bits, other.FallsWithLight)
        && format.Channels.SequenceEqual(other.Channels)
        && format.Segments.Select(WithoutDelay).SequenceEqual(other.Segments.Select(WithoutDelay));

    private static string Describe(this LineFormat format) =>
        FormattableString.Invariant(
            $"{format.Width} x {format.Channels.Count} {(format.FallsWithLight ? "falling" : "rising")} {format.Bits}-bit codes in {format.Segments.Count} segment(s)"
        );

    private static LineSegment WithoutDelay(LineSegment segment) => segment with { RowDelay = 0 };
}
