using System.Collections.Immutable;
using System.Composition;
using Linescan.Generators.Analyzers;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;

namespace Linescan.CodeFixes;

/// <summary>Replaces a setting or an index with the nearest that works, keeping the unit it is written in.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(UseLegalValueFix))]
[Shared]
public sealed class UseLegalValueFix : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ImmutableArray.Create("LS5001", "LS5002");

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public override Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        foreach (var diagnostic in context.Diagnostics)
        {
            if (
                diagnostic.Properties.TryGetValue(FixHints.LegalValue, out var value)
                && value is not null
                && diagnostic.AdditionalLocations.FirstOrDefault() is { } number
            )
            {
                async Task<Document> Replace(CancellationToken cancellation) =>
                    context.Document.WithText(
                        (await context.Document.GetTextAsync(cancellation).ConfigureAwait(false)).Replace(
                            number.SourceSpan,
                            value
                        )
                    );
                context.RegisterCodeFix(
                    CodeAction.Create($"Use {value}, the nearest value that works", Replace, nameof(UseLegalValueFix)),
                    diagnostic
                );
            }
        }

        return Task.CompletedTask;
    }
}
