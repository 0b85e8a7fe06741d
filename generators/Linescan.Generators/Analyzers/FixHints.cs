namespace Linescan.Generators.Analyzers;

/// <summary>The properties by which a diagnostic tells a code fix what to do at its additional locations.</summary>
internal static class FixHints
{
    /// <summary>The C# number that would work.</summary>
    public const string LegalValue = nameof(LegalValue);

    /// <summary>The one span of a line that deferred work reads.</summary>
    public const string SpanToCopy = nameof(SpanToCopy);
}
