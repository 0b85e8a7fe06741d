namespace Linescan.Cli.Captures;

/// <summary>What a capture does not say about itself. All of it may be left out.</summary>
internal sealed record CaptureOptions
{
    /// <summary>The analyser's sample period in picoseconds. It also times a file whose rows are samples.</summary>
    public decimal? Resolution { get; init; }

    /// <summary>The picoseconds that a time of 1 stands for, in a file that names no unit.</summary>
    public decimal? TimeUnit { get; init; }

    /// <summary>The voltage that parts low from high in an analog channel.</summary>
    public double? ThresholdVolts { get; init; }
}
