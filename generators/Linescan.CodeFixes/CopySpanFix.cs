using System.Collections.Immutable;
using System.Composition;
using Linescan.Generators.Analyzers;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace Linescan.CodeFixes;

/// <summary>Copies the one span that deferred work reads, before the work starts.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(CopySpanFix))]
[Shared]
public sealed class CopySpanFix : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ImmutableArray.Create("LS5004");

    /// <summary>None, since two copies in one block would choose the same name.</summary>
    public override FixAllProvider? GetFixAllProvider() => null;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var root = await context.Document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false);
        var text = await context.Document.GetTextAsync(context.CancellationToken).ConfigureAwait(false);
        foreach (var diagnostic in context.Diagnostics)
        {
            if (root is null || !diagnostic.Properties.TryGetValue(FixHints.SpanToCopy, out var span) || span is null)
            {
                continue;
            }

            var reads = diagnostic
                .AdditionalLocations.Select(place => root.FindNode(place.SourceSpan, getInnermostNodeForTie: true))
                .ToList();
            var line = text.ToString(diagnostic.Location.SourceSpan);
            var work = reads[0]
                .Ancestors()
                .TakeWhile(node => (node as ForEachStatementSyntax)?.Identifier.Text != line)
                .LastOrDefault(node => node is AnonymousFunctionExpressionSyntax);
            if (work?.FirstAncestorOrSelf<StatementSyntax>() is { Parent: BlockSyntax } statement)
            {
                var changes = Changes(
                    text,
                    statement,
                    reads,
                    FreeName(root, char.ToLowerInvariant(span[0]) + span.Substring(1))
                );
                context.RegisterCodeFix(
                    CodeAction.Create(
                        $"Copy {reads[0]} first",
                        _ => Task.FromResult(context.Document.WithText(text.WithChanges(changes))),
                        nameof(CopySpanFix)
                    ),
                    diagnostic
                );
            }
        }
    }

    private static IEnumerable<TextChange> Changes(
        SourceText text,
        StatementSyntax statement,
        List<SyntaxNode> reads,
        string copy
    )
    {
        var row = text.Lines.GetLineFromPosition(statement.SpanStart);
        var indent = text.ToString(TextSpan.FromBounds(row.Start, statement.SpanStart));
        var gap = string.IsNullOrWhiteSpace(indent)
            ? text.ToString(TextSpan.FromBounds(row.End, row.EndIncludingLineBreak)) + indent
            : " ";
        yield return new TextChange(new TextSpan(statement.SpanStart, 0), $"var {copy} = {reads[0]}.ToArray();{gap}");
        foreach (var read in reads)
        {
            // An array would pick other overloads than the span did.
            var isAlike =
                read.Parent
                is ElementAccessExpressionSyntax
                    or ForEachStatementSyntax
                    or MemberAccessExpressionSyntax { Name.Identifier.Text: "Length" };
            yield return new TextChange(read.Span, isAlike ? copy : $"new System.ReadOnlySpan<ushort>({copy})");
        }
    }

    private static string FreeName(SyntaxNode root, string wanted)
    {
        var taken = new HashSet<string>(root.DescendantTokens().Select(token => token.ValueText));
        return Enumerable
            .Range(1, int.MaxValue)
            .Select(number => number == 1 ? wanted : wanted + number)
            .First(name => !taken.Contains(name));
    }
}
