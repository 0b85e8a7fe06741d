namespace Linescan.Imaging;

/// <summary>Bends each segment's midtones, and leaves black and white where they are.</summary>
internal sealed class CurveMatcher(LineFormat format, float[] bows)
{
    private readonly float[] _bows =
    [
        .. format.SegmentOfEachSample().Select(segment => bows[segment] / ushort.MaxValue),
    ];

    public void Apply(Span<ushort> row)
    {
        for (int i = 0; i < row.Length; i++)
        {
            row[i] = (ushort)
                Math.Clamp((int)(row[i] + (_bows[i] * row[i] * (ushort.MaxValue - row[i])) + 0.5f), 0, ushort.MaxValue);
        }
    }
}
