using Linescan.Compiler;

namespace Linescan.Imaging;

/// <summary>
/// The frames of a text file, told apart from its axes and from the dark and reference frames saved with them.
/// </summary>
internal sealed class FrameFile
{
    public FrameFile(string path, bool? inRows, string? only)
    {
        var table = new TextTable(TextFile.Read(path, Spectrum.MostMebibytes));
        var series = SeriesCutter.Cut(table, inRows, Notices);
        var facts = new StatedFacts(table);
        Pixels = series[0].Values.Length;
        if (facts.Length is var (line, count) && count != Pixels)
        {
            throw table.File.Fault(
                line,
                FormattableString.Invariant($"it says that a frame has {count} values, but {Pixels} follow")
            );
        }

        Map = facts.Map(Pixels);
        Wavelengths = facts.Coefficients is { } coefficients
            ? [.. Enumerable.Range(0, Pixels).Select(pixel => Polynomial.At(coefficients, pixel))]
            : null;
        if (
            series.Find(one => one.Name == SpectrumCsv.Clipped) is { } flags
            && series.Exists(one => one.Name == SpectrumCsv.Signal)
        )
        {
            Clipped = Array.ConvertAll(flags.Values, flag => flag != 0);
            series.Remove(flags);
        }

        var axes = series.FindAll(one => one.Counts || one.IsAxis);

        // A test ramp looks like an axis, and is the frame if nothing else is.
        foreach (var axis in axes.Count == series.Count ? axes.SkipLast(1) : axes)
        {
            Wavelengths = WavelengthsOf(axis, table.File) ?? Wavelengths;
            series.Remove(axis);
        }

        if (
            series.Count > 1
            && series.Find(one => one.IsNamedWavelength && one.Steps.Count(step => step > 0) > 0.9 * Pixels)
                is { } broken
        )
        {
            double mean = Quantiles.Median(broken.Steps);
            throw table.File.Fault(
                broken.LineOf(1 + Math.Max(0, broken.Steps.ToList().FindIndex(step => step < 0 || step > 2 * mean))),
                "the wavelengths jump here, so rows are missing or out of order"
            );
        }

        CheckThousands(table, series);
        var frames = series.FindAll(one =>
            only is null ? !one.IsNamedDark && !one.IsNamedReference : Names.Same(one.Name, only)
        );
        if (frames.Count == 0 && only is not null)
        {
            throw table.File.Fault(
                $"no frame is named {Names.Quote(only)}. "
                    + (
                        series[0].Name.Length == 0
                            ? "It has no header"
                            : Names.Offer(only, series.Select(one => one.Name).Distinct().Take(20))
                    )
            );
        }

        frames =
            frames.Count > 0 ? frames
            : series.Exists(one => !one.IsNamedDark) ? series.FindAll(one => !one.IsNamedDark)
            : series;
        Frames = frames.ConvertAll(one => one.Values);
        Darks = Companions(series.Except(frames).Where(one => one.IsNamedDark), "dark frame");
        References = Companions(series.Except(frames).Where(one => one.IsNamedReference), "reference");
    }

    public int Pixels { get; }

    public List<double[]> Frames { get; }

    public List<double[]> Darks { get; }

    public List<double[]> References { get; }

    public double[]? Wavelengths { get; }

    public FrameMap? Map { get; }

    /// <summary>Set for a file that <see cref="Spectrum.WriteCsv"/> wrote, whose values need no more work.</summary>
    public bool[]? Clipped { get; }

    public List<string> Notices { get; } = [];

    private double[]? WavelengthsOf(Series axis, TextFile file)
    {
        if (axis.Counts)
        {
            int gap = axis.Steps.ToList().FindIndex(step => step != 1) + 1;
            return gap == 0
                ? null
                : throw file.Fault(
                    axis.LineOf(gap),
                    FormattableString.Invariant(
                        $"pixel {axis.Values[gap]} follows {axis.Values[gap - 1]}, so values are missing or out of order"
                    )
                );
        }

        if (!axis.IsNamedIndex && axis.Values.Min() >= 100 && axis.Values.Max() <= 3000)
        {
            return axis.Values;
        }

        Notices.Add(
            FormattableString.Invariant(
                $"The values that run evenly from {axis.Values[0]} to {axis.Values[^1]} are neither light nor a wavelength in nm, and were not used."
            )
        );
        return null;
    }

    private void CheckThousands(TextTable table, List<Series> series)
    {
        if (!table.Dialect.MarkIsGuessed)
        {
            return;
        }

        // 987 beside 1.024 gives a thousands mark away.
        foreach (
            var one in series.Where(one =>
                one.Values.Max() is >= 100 and < 1000 && one.Values.All(value => value < 100 || double.IsInteger(value))
            )
        )
        {
            if (Array.FindIndex(one.Values, value => !double.IsInteger(value)) is >= 0 and int at)
            {
                throw table.File.Fault(
                    one.LineOf(at),
                    $"'{table.Dialect.DecimalMark}' may mark decimals or thousands. Save the numbers without thousands marks"
                );
            }
        }

        Notices.Add(
            $"Each '{table.Dialect.DecimalMark}' has three digits after it, and was read as a decimal mark. "
                + "If it marks thousands, the heights are 1000 times too small."
        );
    }

    private List<double[]> Companions(IEnumerable<Series> named, string role)
    {
        var all = named.ToList();
        Notices.AddRange(all.Take(1).Select(one => $"{Names.Quote(one.Name)} is taken for the {role}, by its name."));
        return all.ConvertAll(one => one.Values);
    }
}
