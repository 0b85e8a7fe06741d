namespace Linescan.Imaging;

/// <summary>
/// Tells which peak is which line of a lamp, with no first guess. Each three tall peaks are tried as each three lines;
/// the parabola through them is judged by how well it explains the other peaks.
/// </summary>
internal sealed class LineMatcher
{
    private const int Anchors = 7;
    private const int Judges = 16;
    private const int LeastMatches = 4;

    private readonly SpectralPeak[] _peaks;
    private readonly double[] _weights;
    private readonly LampLines _lamp;
    private readonly int _pixels;
    private readonly double _tolerance;

    public LineMatcher(Spectrum spectrum, LampLines lamp)
    {
        (_peaks, _lamp, _pixels) = ([.. spectrum.Peaks.Take(Judges)], lamp, spectrum.Signal.Count);
        _weights = Array.ConvertAll(_peaks, peak => Math.Pow(peak.Height / _peaks[0].Height, 0.25));
        _tolerance = Math.Max(1, _pixels / 800.0);
    }

    /// <summary>The peaks that are lines of the lamp, or null if no assignment stands out.</summary>
    public List<(double Pixel, double Nm)>? Match()
    {
        var lines = new int[_peaks.Length];
        var ranked = Candidates()
            .Select(curve => (Curve: curve, Score: Score(curve, lines)))
            .Where(one => one.Score > 0)
            .OrderByDescending(one => one.Score)
            .ToList();
        if (ranked.Count == 0)
        {
            return null;
        }

        var (curve, score) = ranked[0];
        Score(curve, lines);
        var matched = Enumerable.Range(0, lines.Length).Where(i => lines[i] >= 0).ToList();
        var points = matched.ConvertAll(i => (_peaks[i].Pixel, Nm: _lamp.All[lines[i]]));

        // Three peaks fit by construction, so only the rest is evidence.
        double free = _weights.Take(3).Sum();
        bool explains =
            matched.Count >= LeastMatches
            && matched.Sum(i => _peaks[i].Height) >= 0.75 * _peaks.Sum(peak => peak.Height)
            && score - free >= 0.35 * (_weights.Sum() - free);

        // A few peaks fit some lines by chance, so a short match may leave no tall peak and no strong line over.
        explains &=
            matched.Count >= 2 * LeastMatches
            || (
                MissingLines(curve, lines) == 0
                && _peaks.Where((_, i) => lines[i] < 0).All(peak => peak.Height < 0.2 * _peaks[0].Height)
            );
        bool rivalled = ranked
            .TakeWhile(one => one.Score - free > 0.85 * (score - free))
            .Any(one =>
                2 * points.Count(point => Math.Abs(Polynomial.At(one.Curve, point.Pixel) - point.Nm) > 5) > points.Count
            );
        return explains && !rivalled ? points : null;
    }

    private static IEnumerable<(double, double, double)> Triples(double[] values) =>
        from a in Enumerable.Range(0, values.Length)
        from b in Enumerable.Range(a + 1, values.Length - a - 1)
        from c in Enumerable.Range(b + 1, values.Length - b - 1)
        select (values[a], values[b], values[c]);

    private IEnumerable<double[]> Candidates()
    {
        // Red may lie at either end of the sensor.
        var lineTriples = Triples(_lamp.All)
            .SelectMany(lines => new[] { lines, (lines.Item3, lines.Item2, lines.Item1) })
            .ToList();
        foreach (var (p, q, r) in Triples([.. _peaks.Take(Anchors).Select(peak => peak.Pixel).Order()]))
        {
            foreach (var (a, b, c) in lineTriples)
            {
                double chord = (b - a) / (q - p),
                    bend = (((c - b) / (r - q)) - chord) / (r - p),
                    slope = chord - (bend * (p + q));
                double span = Math.Abs((slope + (bend * _pixels)) * _pixels);

                // A grating's dispersion changes by no more than a fifth from the middle of the sensor to its ends.
                if (span is > 40 and < 1300 && Math.Abs(bend) * _pixels * _pixels < 0.2 * span)
                {
                    yield return [a - (slope * p) - (bend * p * p), slope, bend];
                }
            }
        }
    }

    /// <summary>Gives each peak its line, or -1. Taller peaks choose first.</summary>
    private double Score(double[] curve, int[] lines)
    {
        var (all, score) = (_lamp.All, 0.0);
        for (int i = 0; i < _peaks.Length; i++)
        {
            double pixel = _peaks[i].Pixel,
                nm = Polynomial.At(curve, pixel);
            int found = Array.BinarySearch(all, nm),
                above = Math.Clamp(found < 0 ? ~found : found, 1, all.Length - 1);
            int nearest = nm - all[above - 1] < all[above] - nm ? above - 1 : above;
            double miss = (nm - all[nearest]) / Math.Min(1, _tolerance * Math.Abs(curve[1] + (2 * curve[2] * pixel)));
            lines[i] = Math.Abs(miss) < 1 && !lines.AsSpan(0, i).Contains(nearest) ? nearest : -1;
            score += lines[i] < 0 ? 0 : _weights[i] * (1 - (miss * miss));
        }

        return lines.AsSpan().Count(-1) <= lines.Length - LeastMatches ? score - (0.5 * MissingLines(curve, lines)) : 0;
    }

    private int MissingLines(double[] curve, int[] lines)
    {
        var (first, last) = (Polynomial.At(curve, 0.05 * _pixels), Polynomial.At(curve, 0.95 * _pixels));
        return _lamp.Strong.Count(strong =>
            (strong - first) * (strong - last) < 0 && Array.IndexOf(lines, Array.BinarySearch(_lamp.All, strong)) < 0
        );
    }
}
