namespace Linescan.Imaging;

/// <summary>
/// Scales interleaved pixels so that their sums over all rows so far agree, as neighbours in a picture do on average.
/// </summary>
internal sealed class OddEvenBalancer(LineFormat format)
{
    // Beyond this, the difference is the picture's own.
    private const double MostCorrection = 1.1;

    private readonly int _channels = format.Channels.Count;
    private readonly long[] _sums = new long[
        format.Channels.Count * Math.Max(2, format.Segments.Max(segment => segment.Step))
    ];

    public void Apply(Span<ushort> row)
    {
        int period = _sums.Length,
            whole = row.Length / period * period;
        for (int i = 0; i < whole; i++)
        {
            _sums[i % period] += row[i];
        }

        for (int phase = 0; phase < period; phase++)
        {
            double total = 0;
            for (int other = phase % _channels; other < period; other += _channels)
            {
                total += _sums[other];
            }

            double gain =
                _sums[phase] == 0
                    ? 1
                    : Math.Clamp(total * _channels / period / _sums[phase], 1 / MostCorrection, MostCorrection);
            for (int i = phase; i < row.Length; i += period)
            {
                row[i] = (ushort)Math.Min(ushort.MaxValue, (row[i] * gain) + 0.5);
            }
        }
    }
}
