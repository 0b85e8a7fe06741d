namespace Linescan.Imaging;

/// <summary>Gathers what is known of a source's saturation, from its definitions and from measurements.</summary>
internal static class SignalLimits
{
    private static readonly SignalLimit Unknown = new(double.PositiveInfinity, null);

    /// <summary>One for each segment. A source that tells nothing is limited by its converter alone.</summary>
    public static IReadOnlyList<SignalLimit> Of(LineFormat format, ScanConditions? conditions) =>
        conditions?.Limits is { } limits && limits.Count == format.Segments.Count
            ? limits
            : [.. format.Segments.Select(_ => Unknown)];

    /// <summary>
    /// Adds what was measured under other conditions, if a code meant the same then. Exposure has no say.
    /// </summary>
    public static IReadOnlyList<SignalLimit> Of(LineFormat format, ScanConditions? now, ScanConditions? measured)
    {
        if (measured?.Limits is not { } earlier || earlier.Count != format.Segments.Count)
        {
            return Of(format, now);
        }

        if (now is not null && !ConditionMatch.HaveOneScale(measured, now))
        {
            return Of(format, now);
        }

        return now?.Limits is { } stated ? [.. stated.Zip(earlier, Combine)] : earlier;
    }

    public static SignalLimit Combine(SignalLimit first, SignalLimit second) =>
        new(Math.Max(first.Linear, second.Linear), new[] { first.Saturation, second.Saturation }.Min());

    /// <summary>
    /// The limits for a signal that a source has just given. Where it passes the range that is known to be linear,
    /// a driver is tried at a longer exposure, and any other source is judged by the signal's flatness.
    /// </summary>
    public static IReadOnlyList<SignalLimit> Settle(
        ILineSource source,
        IReadOnlyList<double> signal,
        CancellationToken cancellation
    )
    {
        var format = source.Format;
        var limits = Of(format, source.Conditions);
        bool isInDoubt = limits
            .Zip(format.Segments)
            .Any(pair =>
                pair.First.Saturation is null
                && format.SamplesOf(pair.Second).Any(i => signal[i] > SignalLimit.ShareOfSaturation * pair.First.Linear)
            );
        if (!isInDoubt)
        {
            return limits;
        }

        var measured = source is IDriverLines lines
            ? SaturationMeter.Measure(lines.Driver, doublings: 1, cancellation)
            : null;
        return measured ?? FlatTop.Refine(limits, format, signal);
    }
}
