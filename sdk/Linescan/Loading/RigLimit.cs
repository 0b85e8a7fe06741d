using Linescan.Compiler.Reporting;
using Linescan.Compiler.Timing;

namespace Linescan;

/// <summary>
/// A datasheet's timing limit, and how well a rig keeps it at the part's pins with the worst buffer delays and edges.
/// A limit that does not apply to the rig has a <see cref="Note"/> and no times.
/// </summary>
public sealed record RigLimit
{
    private const double PicosecondsPerNanosecond = 1e3;

    private readonly LimitRow _row;

    internal RigLimit(LimitRow row) => _row = row;

    /// <summary>The name of the sensor or the converter.</summary>
    public string Part => _row.Part;

    /// <summary>The datasheet's own symbol, such as <c>t2</c>.</summary>
    public string Symbol => _row.Limit.Symbol;

    /// <summary>What the limit is on, in words. It may be empty.</summary>
    public string Description => _row.Description;

    /// <summary>The least time allowed, in nanoseconds. A limit on a frequency is given as one on its period.</summary>
    public double? MinNs => _row.Measured?.Min / PicosecondsPerNanosecond;

    /// <summary>The most time allowed, in nanoseconds.</summary>
    public double? MaxNs => _row.Measured?.Max / PicosecondsPerNanosecond;

    /// <summary>
    /// The time where it comes nearest to a bound, in nanoseconds. It is null if the time has no end.
    /// </summary>
    public double? ActualNs => HasEnd ? _row.Measured?.Actual / PicosecondsPerNanosecond : null;

    /// <summary>
    /// How far <see cref="ActualNs"/> lies inside the nearer bound. It is negative where a limit is missed.
    /// </summary>
    public double? MarginNs => HasEnd ? _row.Measured?.Margin / PicosecondsPerNanosecond : null;

    /// <summary>Why the limit has no margin, or when the margin holds.</summary>
    public string? Note => _row.Note;

    // The compiler gives an endless time as a huge one, from which delays may have been taken.
    private bool HasEnd => Math.Abs(_row.Measured?.Margin ?? 0) < LimitBinder.Never / 2;

    /// <summary>
    /// The row for a table, with units: part, symbol, minimum, maximum, actual time, margin, and the description with
    /// the note.
    /// </summary>
    public IReadOnlyList<string> ToCells() => _row.Cells();
}
