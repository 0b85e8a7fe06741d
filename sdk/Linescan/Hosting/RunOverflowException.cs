namespace Linescan.Hosting;

/// <summary>
/// A host lost samples and had to stop the clocks, but can start again. A driver does so, and reports the lines in
/// between as lost.
/// </summary>
/// <param name="message">The cause and its cure, for when starting again does not help.</param>
/// <param name="elapsed">The time since the run's clocks started.</param>
public sealed class RunOverflowException(string message, TimeSpan elapsed) : LinescanException(message)
{
    /// <summary>The time since the run's clocks started.</summary>
    public TimeSpan Elapsed { get; } = elapsed;
}
