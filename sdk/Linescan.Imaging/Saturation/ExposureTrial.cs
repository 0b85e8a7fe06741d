namespace Linescan.Imaging;

/// <summary>Reads a driver at ever longer exposures. Disposing it gives the driver its own exposure back.</summary>
internal sealed class ExposureTrial(LineScanner scanner, CancellationToken cancellation) : IDisposable
{
    private const int MostLines = 4;
    private const double SecondsPerReading = 0.5;
    private const double LeastGrowth = 1.2;

    // Shutters and motors leave gaps among the exposures that work.
    private static readonly double[] Factors = [2, 2.5, 1.5, 3, 1.25];

    private readonly Compiler.Definitions.PerChannel _ownExposure = scanner.Settings.Exposure;
    private readonly int _lines = (int)Math.Clamp(SecondsPerReading / scanner.LinePeriod.Seconds, 1, MostLines);

    /// <summary>Null if every line was lost or late.</summary>
    public LineSignal? Read()
    {
        var good = scanner.Lines.ReadRawLines(_lines, cancellation).Where(line => line.Status == LineStatus.Good);
        List<CopiedLine> lines = [.. good.Select(CopiedLine.Of)];
        return lines.Count == 0 ? null : LineSignal.Of(lines, scanner.Format);
    }

    /// <summary>
    /// About doubles the exposure, and gives the least factor by which a channel's grew. Null if it cannot.
    /// </summary>
    public double? Lengthen()
    {
        double[] before = Exposures();
        foreach (double factor in Factors)
        {
            var wanted = scanner.Each(before.Select(seconds => seconds * factor));
            if (
                scanner.TryChange(settings => settings with { Exposure = wanted }) is null
                && Exposures().Zip(before, (now, then) => now / then).Min() is >= LeastGrowth and var growth
            )
            {
                return growth;
            }
        }

        return null;
    }

    public void Dispose() => scanner.Change(settings => settings with { Exposure = _ownExposure });

    private double[] Exposures() => [.. scanner.Program.Channels.Select(channel => channel.ExposureSeconds)];
}
