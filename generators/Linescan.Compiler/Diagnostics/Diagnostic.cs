namespace Linescan.Compiler.Diagnostics;

/// <summary>A finding at its place in a file. Lines and columns count from 1.</summary>
internal sealed record Diagnostic(
    Rule Rule,
    string Message,
    string File,
    int Start,
    int Length,
    int Line,
    int Column,
    int EndLine,
    int EndColumn
)
{
    public bool IsError => Rule.Severity == Severity.Error;

    public string SeverityName =>
        Rule.Severity switch
        {
            Severity.Error => "error",
            Severity.Warning => "warning",
            _ => "info",
        };

    public static Diagnostic At(Rule rule, Place place, string message)
    {
        var (line, column) = place.File.Locate(place.Start);
        var (endLine, endColumn) = place.File.Locate(place.Start + place.Length);
        return new Diagnostic(
            rule,
            Names.OneLine(message),
            place.File.Path,
            place.Start,
            place.Length,
            line,
            column,
            endLine,
            endColumn
        );
    }

    public override string ToString() =>
        FormattableString.Invariant($"{File}({Line},{Column}): {SeverityName} {Rule.Id}: {Message}");
}
