namespace Linescan.Cli.Interaction;

/// <summary>Arguments that parse, but cannot be meant.</summary>
internal sealed class UsageException(string message) : LinescanException(message);
