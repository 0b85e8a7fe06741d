namespace Linescan.Cli.Captures;

/// <summary>The caller's mapping of channels to pins is at fault, and not the capture.</summary>
internal sealed class PinRequestException(string message) : LinescanException(message);
