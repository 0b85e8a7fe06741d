namespace Linescan.Imaging;

/// <summary>Replaces each bad sample by a straight line between the nearest good ones of its channel.</summary>
internal sealed class BadPixelFiller
{
    private readonly (int Sample, int Left, int Right, float Share)[] _repairs;

    public BadPixelFiller(LineFormat format, IReadOnlyList<int> badSamples)
    {
        var (bad, step, length) = (badSamples.ToHashSet(), format.Channels.Count, format.SampleCount());
        int? Nearest(int sample, int stride)
        {
            while (bad.Contains(sample))
            {
                sample += stride;
            }

            return (uint)sample < length ? sample : null;
        }

        _repairs =
        [
            .. bad.Select(sample =>
            {
                var (before, after) = (Nearest(sample, -step), Nearest(sample, step));
                var (left, right) = (before ?? after ?? sample, after ?? before ?? sample);
                return (sample, left, right, left == right ? 0 : (float)(sample - left) / (right - left));
            }),
        ];
    }

    public void Apply(Span<ushort> row)
    {
        foreach (var (sample, left, right, share) in _repairs)
        {
            row[sample] = (ushort)(row[left] + ((row[right] - row[left]) * share) + 0.5f);
        }
    }
}
