namespace Linescan.Captures;

/// <summary>The caller's <see cref="CaptureOptions"/> are at fault, and not the capture.</summary>
public sealed class CaptureOptionException : LinescanException
{
    internal CaptureOptionException(string message)
        : base(message) { }
}
