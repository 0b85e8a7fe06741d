using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Linescan.Generators.Analyzers;

/// <summary>
/// Recognises a sequence whose items all share one buffer: the lines of a driver, a carriage or a recording, or the
/// rows of a page.
/// </summary>
internal static class LineStream
{
    private static readonly string[] Readers = ["ReadLines", "ReadLinesAsync", "ReadRawLines", "ScanLines", "ReadRows"];

    // These pass on the items that they are given.
    private static readonly string[] Filters =
    [
        "Where",
        "Take",
        "TakeWhile",
        "Skip",
        "SkipWhile",
        "Cast",
        "OfType",
        "Index",
        "AsEnumerable",
        "ToAsyncEnumerable",
        "ToBlockingEnumerable",
        "WithCancellation",
        "ConfigureAwait",
    ];

    /// <summary>The call that reads a sequence, if that may give more than one item.</summary>
    public static IInvocationOperation? SourceOfSeveral(IOperation? sequence)
    {
        var steps = StepsOf(sequence).ToList();
        return steps.LastOrDefault() is { } source && IsReader(source) && !steps.Exists(GivesOneAtMost) ? source : null;
    }

    public static bool GivesRows(IInvocationOperation source) => source.TargetMethod.Name == "ReadRows";

    /// <summary>
    /// A carriage goes on reading into its line while the motor slows down, so even the last one does not last.
    /// </summary>
    public static bool ReadsPastItsEnd(IOperation? sequence) =>
        Unwrapped(sequence) is IInvocationOperation { TargetMethod.Name: "ScanLines" };

    /// <summary>The call of ReadLines that a line came from, and the loop over it if there is one.</summary>
    public static (IInvocationOperation? Source, IForEachLoopOperation? Loop) OriginOf(IOperation? line) =>
        line?.Bare() switch
        {
            IInvocationOperation
            {
                TargetMethod: { Name: "Single" or "First" or "Last", Parameters.Length: 1 } method
            } call when method.IsIn("System.Linq") => (DirectSource(call.Argument(0)), null),
            ILocalReferenceOperation use
                when use.Declarator() is { } declarator && !use.Root().UsesOf(use.Local).Any(Operations.IsAssigned) =>
                declarator.Parent is IForEachLoopOperation loop ? (DirectSource(loop.Collection), loop)
                : declarator.GetVariableInitializer()?.Value.Bare() is IInvocationOperation call ? OriginOf(call)
                : default,
            _ => default,
        };

    /// <summary>Whether a selector's result still holds the shared buffer, as with <c>row => row.Samples</c>.</summary>
    public static bool PassesItemOn(IOperation? selector) =>
        selector
            is IDelegateCreationOperation
            {
                Target: IAnonymousFunctionOperation { Symbol.Parameters.Length: > 0 } lambda
            }
        && lambda
            .Body.Descendants()
            .OfType<IParameterReferenceOperation>()
            .Where(use => SymbolEqualityComparer.Default.Equals(use.Parameter, lambda.Symbol.Parameters[0]))
            .Any(use => Holder(use).Consumer() is IReturnOperation result && result.Function() == lambda);

    /// <summary>
    /// The outermost expression whose value holds an item's buffer: the item itself, a row's samples, or a tuple or
    /// anonymous object with either.
    /// </summary>
    public static IOperation Holder(IOperation item) =>
        item.Consumer() switch
        {
            ITupleOperation tuple => Holder(tuple),
            IPropertyReferenceOperation { Property.Name: "Samples", Type.Name: "ReadOnlyMemory" } samples => Holder(
                samples
            ),
            IInvocationOperation { TargetMethod: { Name: "Slice", ContainingType.Name: "ReadOnlyMemory" } } slice =>
                Holder(slice),
            ISimpleAssignmentOperation { Parent: IAnonymousObjectCreationOperation anonymous } => Holder(anonymous),
            _ => item,
        };

    // Settings may change between a sequence's making and its use, so only one that is used where it is made tells the
    // mode.
    private static IInvocationOperation? DirectSource(IOperation? sequence) =>
        sequence?.Bare() switch
        {
            IInvocationOperation call when IsReader(call) => call,
            IInvocationOperation call when Filters.Contains(call.TargetMethod.Name) => DirectSource(
                call.Instance ?? call.Argument(0)
            ),
            _ => null,
        };

    /// <summary>
    /// The calls that a sequence's items have come through, from the last back to the one that made them.
    /// </summary>
    private static IEnumerable<IInvocationOperation> StepsOf(IOperation? sequence)
    {
        while (Unwrapped(sequence) is IInvocationOperation call)
        {
            yield return call;
            var keepsItems =
                Filters.Contains(call.TargetMethod.Name)
                || (call.TargetMethod.Name == "Select" && PassesItemOn(call.Argument(1)));
            sequence = keepsItems ? call.Instance ?? call.Argument(0) : null;
        }
    }

    /// <summary>
    /// Looks through a query expression, and through a variable that is set only where it is declared.
    /// </summary>
    private static IOperation? Unwrapped(IOperation? sequence) =>
        sequence?.Bare() switch
        {
            ITranslatedQueryOperation query => Unwrapped(query.Operation),

            // Half-typed code can use a variable in its own initializer, so only an earlier one is followed.
            ILocalReferenceOperation use
                when use.Declarator()?.GetVariableInitializer() is { } initializer
                    && initializer.Syntax.Span.End <= use.Syntax.SpanStart
                    && !use.Root().UsesOf(use.Local).Any(Operations.IsAssigned) => Unwrapped(initializer.Value),
            var other => other,
        };

    private static bool IsReader(IInvocationOperation call) =>
        Readers.Contains(call.TargetMethod.Name)
        && (call.TargetMethod.IsIn("Linescan") || call.TargetMethod.IsIn("Linescan.Imaging"));

    private static bool GivesOneAtMost(IInvocationOperation step) =>
        ((IsReader(step) && !ReadsPastItsEnd(step)) || step.TargetMethod.Name == "Take")
        && step.Arguments.Any(argument =>
            argument.Parameter?.Name is "count" or "rows" && argument.Value.Number() <= 1
        );
}
