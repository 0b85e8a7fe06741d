namespace Linescan.Compiler.Definitions;

/// <summary>
/// A row of a timing table, under the datasheet's own symbol. Used as it is for delays and for rows whose edges are
/// unknown.
/// </summary>
internal record Limit(string Symbol, string Description, Rating Rating)
{
    /// <summary>Stands for one pixel period in a bound such as "6 * pixel".</summary>
    public const string PixelSymbol = "pixel";

    /// <summary>A supply pin and a voltage, if the limit applies only below that.</summary>
    public (string Pin, double Volts)? Below { get; init; }

    /// <summary>The pins whose edges or levels it speaks of.</summary>
    public virtual IEnumerable<string> NamedPins => [];

    /// <summary>
    /// Whether it names no edges, and binds only where a window, an aperture or the data refer to it.
    /// </summary>
    public bool IsDelay => GetType() == typeof(Limit);

    public bool AppliesWith(Func<string, double> supply) => Below is not var (pin, volts) || supply(pin) < volts;
}

/// <summary>
/// The time from one edge to another. With <c>Apart</c> their order is free, and only the distance counts.
/// </summary>
internal sealed record IntervalLimit(
    string Symbol,
    string Description,
    Rating Rating,
    IReadOnlyList<(Edge From, Edge To)> Pairs,
    bool Apart
) : Limit(Symbol, Description, Rating)
{
    /// <summary>
    /// With <c>Apart</c>: only the time after the first edge counts, and the second may come just before it.
    /// </summary>
    public bool AfterOnly { get; init; }

    /// <summary>
    /// For two opposite clocks: the volts between them from which the time counts, in place of 10% and 90%.
    /// </summary>
    public double? VoltsApart { get; init; }

    public override IEnumerable<string> NamedPins => Pairs.SelectMany(pair => new[] { pair.From.Pin, pair.To.Pin });
}

/// <summary>Rise or fall time.</summary>
internal sealed record TransitionLimit(string Symbol, string Description, Rating Rating, IReadOnlyList<Edge> Edges)
    : Limit(Symbol, Description, Rating)
{
    public override IEnumerable<string> NamedPins => Edges.Select(edge => edge.Pin);
}

/// <summary>
/// A clock's period in seconds, also where the datasheet gives a frequency. The longest period applies during readout
/// only.
/// </summary>
internal sealed record PeriodLimit(string Symbol, string Description, Rating Rating, IReadOnlyList<string> Pins)
    : Limit(Symbol, Description, Rating)
{
    public override IEnumerable<string> NamedPins => Pins;
}

/// <summary>The share of each period for which a clock is high, during readout.</summary>
internal sealed record DutyLimit(string Symbol, string Description, Rating Rating, IReadOnlyList<string> Pins)
    : Limit(Symbol, Description, Rating)
{
    public override IEnumerable<string> NamedPins => Pins;
}

/// <summary>
/// Pins that keep their level while any of some others has a given one, or throughout readout if <c>While</c> is empty.
/// </summary>
internal sealed record SteadyLimit(
    string Symbol,
    string Description,
    IReadOnlyList<Level> Steady,
    IReadOnlyList<Level> While
) : Limit(Symbol, Description, Rating.Empty)
{
    public override IEnumerable<string> NamedPins => Steady.Concat(While).Select(level => level.Pin);
}
