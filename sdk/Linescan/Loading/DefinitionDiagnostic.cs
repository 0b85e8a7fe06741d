using Linescan.Compiler.Diagnostics;

namespace Linescan;

/// <summary>How much a <see cref="DefinitionDiagnostic"/> matters.</summary>
public enum DefinitionSeverity
{
    /// <summary>Something that the compiler chose, such as a rounded rate.</summary>
    Info,

    /// <summary>The rig can run, but may not work well.</summary>
    Warning,

    /// <summary>The definition cannot be used.</summary>
    Error,
}

/// <summary>A finding at its place in a definition file. A build reports the same ones.</summary>
/// <param name="Id">LS and four digits. An id never changes its meaning.</param>
/// <param name="Severity">How much it matters.</param>
/// <param name="Message">What is wrong, and what would work.</param>
/// <param name="File">The path of the file, or the file name of a built-in definition.</param>
/// <param name="Line">The line, counted from 1.</param>
/// <param name="Column">The column, counted from 1.</param>
public sealed record DefinitionDiagnostic(
    string Id,
    DefinitionSeverity Severity,
    string Message,
    string File,
    int Line,
    int Column
)
{
    /// <summary>The finding as compilers print it: <c>flatbed.rig.json(7,16): error LS2001: ...</c></summary>
    public override string ToString() =>
        FormattableString.Invariant(
            $"{File}({Line},{Column}): {Severity.ToString().ToLowerInvariant()} {Id}: {Message}"
        );

    internal static DefinitionDiagnostic From(Diagnostic finding)
    {
        var severity = finding.Rule.Severity switch
        {
            Compiler.Diagnostics.Severity.Error => DefinitionSeverity.Error,
            Compiler.Diagnostics.Severity.Warning => DefinitionSeverity.Warning,
            _ => DefinitionSeverity.Info,
        };
        return new DefinitionDiagnostic(
            finding.Rule.Id,
            severity,
            finding.Message,
            finding.File,
            finding.Line,
            finding.Column
        );
    }
}
