namespace Linescan;

/// <summary>
/// A definition cannot be read or cannot work. The message has a line for each error, with its file, place and cause.
/// </summary>
public sealed class DefinitionException : LinescanException
{
    internal DefinitionException(IReadOnlyList<DefinitionDiagnostic> diagnostics)
        : base(
            string.Join(Environment.NewLine, diagnostics.Where(finding => finding.Severity == DefinitionSeverity.Error))
        ) => Diagnostics = diagnostics;

    /// <summary>The errors, with any warnings and notes that were found beside them.</summary>
    public IReadOnlyList<DefinitionDiagnostic> Diagnostics { get; }
}
