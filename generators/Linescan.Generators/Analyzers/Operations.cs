using System.Collections.Immutable;
using System.Globalization;
using Linescan.Compiler.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Linescan.Generators.Analyzers;

/// <summary>What a code fix is to do, and where.</summary>
internal sealed record Fix(string Hint, string Value, IEnumerable<IOperation> Places);

/// <summary>Short ways to ask about Roslyn's operation trees.</summary>
internal static class Operations
{
    public static void Report(
        this OperationAnalysisContext context,
        Rule rule,
        IOperation at,
        string message,
        Fix? fix = null
    ) =>
        context.ReportDiagnostic(
            Microsoft.CodeAnalysis.Diagnostic.Create(
                Reporting.DescriptorOf(rule),
                at.Syntax.GetLocation(),
                fix?.Places.Select(place => place.Syntax.GetLocation()),
                fix is null ? null : ImmutableDictionary<string, string?>.Empty.Add(fix.Hint, fix.Value),
                message
            )
        );

    public static IEnumerable<IOperation> Ancestors(this IOperation operation)
    {
        for (var parent = operation.Parent; parent is not null; parent = parent.Parent)
        {
            yield return parent;
        }
    }

    public static IOperation Root(this IOperation operation) => operation.Ancestors().LastOrDefault() ?? operation;

    public static IOperation? Function(this IOperation operation) =>
        operation
            .Ancestors()
            .FirstOrDefault(parent => parent is IAnonymousFunctionOperation or ILocalFunctionOperation);

    public static IOperation Bare(this IOperation operation) =>
        operation is IConversionOperation { IsImplicit: true } conversion ? conversion.Operand.Bare() : operation;

    /// <summary>What takes the value, once it has been converted.</summary>
    public static IOperation? Consumer(this IOperation operation) =>
        operation.Ancestors().FirstOrDefault(parent => parent is not IConversionOperation);

    public static bool IsAssigned(this IOperation operation) =>
        operation.Parent
            is IIncrementOrDecrementOperation
                or IArgumentOperation { Parameter.RefKind: RefKind.Ref or RefKind.Out }
                or IVariableInitializerOperation { Parent: IVariableDeclaratorOperation { Symbol.IsRef: true } }
        || (operation.Parent is IAssignmentOperation assignment && assignment.Target == operation)
        || (operation.Parent is ITupleOperation tuple && tuple.IsAssigned());

    public static IEnumerable<ILocalReferenceOperation> UsesOf(this IOperation scope, ILocalSymbol local) =>
        scope
            .Descendants()
            .OfType<ILocalReferenceOperation>()
            .Where(use => SymbolEqualityComparer.Default.Equals(use.Local, local));

    public static IVariableDeclaratorOperation? Declarator(this ILocalReferenceOperation use) =>
        use.Root()
            .Descendants()
            .OfType<IVariableDeclaratorOperation>()
            .FirstOrDefault(declarator => SymbolEqualityComparer.Default.Equals(declarator.Symbol, use.Local));

    public static double? Number(this IOperation operation) =>
        operation.Bare().ConstantValue is { HasValue: true, Value: not (null or string or bool or char) and var value }
            ? Convert.ToDouble(value, CultureInfo.InvariantCulture)
            : null;

    public static IOperation? Argument(this IInvocationOperation call, int ordinal) =>
        call.Arguments.FirstOrDefault(argument => argument.Parameter?.Ordinal == ordinal)?.Value.Bare();

    public static bool IsIn(this ISymbol symbol, string space) =>
        symbol.ContainingNamespace?.ToDisplayString() == space;
}
