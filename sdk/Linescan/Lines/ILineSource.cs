namespace Linescan;

/// <summary>Anything that yields raw lines; every driver is one.</summary>
public interface ILineSource
{
    /// <summary>The shape of the lines.</summary>
    LineFormat Format { get; }

    /// <summary>Yields exactly <paramref name="count"/> lines, numbered from 0. Lost lines are yielded too, marked as such.</summary>
    IEnumerable<IRawLine> ReadRawLines(long count, CancellationToken cancellation = default);
}
