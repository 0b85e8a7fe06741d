using System.Collections.Immutable;
using Linescan.Compiler.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Linescan.Generators.Analyzers;

/// <summary>
/// Where a generated type hides a library's, C# warns at each use of its name. LS9004 says so once, with the reason, so
/// those warnings go.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class HiddenTypeSuppressor : DiagnosticSuppressor
{
    private static readonly SuppressionDescriptor OwnTypeIsMeant = new(
        "LSS0436",
        suppressedDiagnosticId: "CS0436",
        $"The name means the type that Linescan generated for this project. {Rules.TypeHidden.Id} says why it is not shared."
    );

    /// <inheritdoc/>
    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions { get; } =
        ImmutableArray.Create(OwnTypeIsMeant);

    /// <inheritdoc/>
    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        foreach (var warning in context.ReportedDiagnostics)
        {
            if (warning.Location.SourceTree is not { } tree)
            {
                continue;
            }

            var name = tree.GetRoot(context.CancellationToken)
                .FindNode(warning.Location.SourceSpan, findInsideTrivia: true, getInnermostNodeForTie: true);
            if (
                context.GetSemanticModel(tree).GetSymbolInfo(name, context.CancellationToken).Symbol
                    is INamedTypeSymbol type
                && IsGenerated(type)
            )
            {
                context.ReportSuppression(Suppression.Create(OwnTypeIsMeant, warning));
            }
        }
    }

    // Roslyn puts a generator's name in the paths of its files.
    private static bool IsGenerated(INamedTypeSymbol type) =>
        type.Locations.Any(location =>
            location.SourceTree?.FilePath.Contains(typeof(DriverGenerator).FullName) == true
        );
}
