using Linescan.Compiler.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using Finding = Linescan.Compiler.Diagnostics.Diagnostic;

namespace Linescan.Generators;

/// <summary>Turns the compiler's diagnostics into Roslyn's.</summary>
internal static class Reporting
{
    private static readonly Dictionary<Rule, DiagnosticDescriptor> Descriptors = Rules.All.ToDictionary(
        rule => rule,
        Describe
    );

    public static DiagnosticDescriptor DescriptorOf(Rule rule) => Descriptors[rule];

    public static void Report(Action<Microsoft.CodeAnalysis.Diagnostic> report, IEnumerable<Finding> findings)
    {
        foreach (var finding in findings)
        {
            var lines = new LinePositionSpan(
                new LinePosition(finding.Line - 1, finding.Column - 1),
                new LinePosition(finding.EndLine - 1, finding.EndColumn - 1)
            );

            // Some IDEs drop a location that is not in C#, so the message names the file too.
            var message = $"{finding.Message} [{finding.File.Substring(finding.File.LastIndexOfAny(['/', '\\']) + 1)}]";
            report(
                Microsoft.CodeAnalysis.Diagnostic.Create(
                    Descriptors[finding.Rule],
                    Location.Create(finding.File, new TextSpan(finding.Start, finding.Length), lines),
                    message
                )
            );
        }
    }

    // The ids are tracked in the compiler's own table, which the release tracking analyzer cannot see.
#pragma warning disable RS2008
    private static DiagnosticDescriptor Describe(Rule rule) =>
        new(
            rule.Id,
            rule.Title,
            "{0}",
            "Linescan",
            rule.Severity switch
            {
                Severity.Error => DiagnosticSeverity.Error,
                Severity.Warning => DiagnosticSeverity.Warning,
                _ => DiagnosticSeverity.Info,
            },
            isEnabledByDefault: true
        );
#pragma warning restore RS2008
}
