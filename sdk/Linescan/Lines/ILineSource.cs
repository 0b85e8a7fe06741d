namespace Linescan;

/// <summary>Anything that yields raw lines; every driver is one.</summary>
public interface ILineSource
{
    /// <summary>The shape of the lines.</summary>
    LineFormat Format { get; }

    /// <summary>The rig and settings that the lines come from, where they are known.</summary>
    ScanConditions? Conditions => null;

    /// <summary>
    /// Yields <paramref name="count"/> lines, or all that there are, numbered from 0. Lost lines are yielded too,
    /// marked as such.
    /// </summary>
    IEnumerable<IRawLine> ReadRawLines(long count, CancellationToken cancellation = default);
}
