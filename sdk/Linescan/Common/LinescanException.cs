namespace Linescan;

/// <summary>
/// A failure whose message is written for the person at the machine: what went wrong, where, and what would work.
/// </summary>
public class LinescanException : Exception
{
    /// <summary>Creates the exception.</summary>
    public LinescanException(string message, Exception? innerException = null)
        : base(message, innerException) { }
}
