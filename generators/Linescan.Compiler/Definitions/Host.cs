namespace Linescan.Compiler.Definitions;

internal enum HostKind
{
    Pio,

    /// <summary>An SPI stream into a shift register.</summary>
    Spi,

    /// <summary>Software that toggles the GPIOs.</summary>
    BitBang,
}

/// <summary>An SPI bus with the circuit that latches its shift register.</summary>
/// <param name="Clock">The GPIO of the bus's clock.</param>
/// <param name="DataIn">The GPIO on which samples come back.</param>
/// <param name="LatchDelay">From the clock's falling edge to the latch's rising one.</param>
/// <param name="Gap">The time in seconds to leave between two transfers.</param>
internal sealed record SpiBus(int Clock, int DataIn, Rating LatchDelay, double Gap);

/// <summary>A computer, and the way in which it makes clocks.</summary>
internal sealed record Host
{
    public required PartInfo Info { get; init; }

    public required HostKind Kind { get; init; }

    public required SpiBus? Spi { get; init; }

    /// <summary>The clock from which its ticks are divided.</summary>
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
