namespace Linescan.Compiler.Definitions;

/// <summary>A computer with a PIO block.</summary>
internal sealed record Host
{
    public required PartInfo Info { get; init; }

    public required double ClockHz { get; init; }

    public required int Instructions { get; init; }

    public required int Machines { get; init; }

    /// <summary>Bytes per second that can be drained without loss.</summary>
    public required double LinkRate { get; init; }

    /// <summary>How much earlier than a read instruction its level stood at the pin.</summary>
    public required Rating InputDelay { get; init; }

    public required double OutputVoltage { get; init; }

    public required Rating OutputResistance { get; init; }

    public required InputLevels Input { get; init; }

    public required IReadOnlyList<Gpio> Gpios { get; init; }
}

/// <summary>One GPIO on the header.</summary>
/// <param name="Number">The number that software uses.</param>
/// <param name="HeaderPin">The position on the header.</param>
/// <param name="Reserved">Why it must not be used, if so.</param>
/// <param name="Duty">What has to be turned off before it is free, if anything.</param>
internal sealed record Gpio(int Number, int HeaderPin, string? Reserved, string? Duty);
