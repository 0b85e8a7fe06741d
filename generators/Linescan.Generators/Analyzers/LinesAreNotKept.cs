using Linescan.Compiler.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Linescan.Generators.Analyzers;

/// <summary>
/// A driver hands out one line object again and again, so nothing may hold it while the next is read.
/// </summary>
internal static class LinesAreNotKept
{
    private static readonly string[] Gatherers =
    [
        "ToList",
        "ToArray",
        "ToHashSet",
        "ToListAsync",
        "ToArrayAsync",
        "ToHashSetAsync",
        "ToImmutableArray",
        "ToImmutableList",
        "AddRange",
        "OrderBy",
        "OrderByDescending",
        "Reverse",
        "Shuffle",
        "Chunk",
        "TakeLast",
        "SkipLast",
        "MaxBy",
        "MinBy",
        "MaxByAsync",
        "MinByAsync",
        "AsParallel",
    ];

    // These keep what their element selector gives, or the items if they have none.
    private static readonly string[] Groupers =
    [
        "ToDictionary",
        "ToDictionaryAsync",
        "ToImmutableDictionary",
        "ToFrozenDictionary",
        "ToLookup",
        "ToLookupAsync",
        "GroupBy",
    ];

    private static readonly string[] Adders =
    [
        "Add",
        "TryAdd",
        "AddFirst",
        "AddLast",
        "Insert",
        "Enqueue",
        "Push",
        "TryWrite",
        "WriteAsync",
    ];
    private static readonly string[] Starters =
    [
        "Run",
        "StartNew",
        "ContinueWith",
        "QueueUserWorkItem",
        "UnsafeQueueUserWorkItem",
    ];

    public static void CheckCall(OperationAnalysisContext context)
    {
        var call = (IInvocationOperation)context.Operation;
        var method = call.TargetMethod;
        var isParallel =
            method
            is { ContainingType.Name: "Parallel", Name: "ForEach" or "ForEachAsync" }
                or { ContainingType.Name: "Partitioner", Name: "Create" };
        if ((isParallel || Gathers(call)) && IsUnder(method, "System"))
        {
            ReportGathering(
                context,
                isParallel ? $"{method.ContainingType.Name}.{method.Name}" : method.Name,
                call.Argument(0)
            );
        }
    }

    public static void CheckCreation(OperationAnalysisContext context)
    {
        if (
            context.Operation is IObjectCreationOperation { Type: { } type, Arguments.Length: > 0 } creation
            && IsUnder(type, "System.Collections")
        )
        {
            ReportGathering(context, $"The new {type.Name}", creation.Arguments[0].Value);
        }
    }

    // The oldest Roslyn that we load in has no operation for a spread, so its syntax is asked.
    public static void CheckSpread(OperationAnalysisContext context)
    {
        if (context.Operation is { IsImplicit: false, Syntax.Parent: SpreadElementSyntax })
        {
            ReportGathering(context, "The collection expression", context.Operation);
        }
    }

    public static void CheckLoop(OperationAnalysisContext context)
    {
        if (
            context.Operation
                is not IForEachLoopOperation
                {
                    LoopControlVariable: IVariableDeclaratorOperation { Symbol: var item }
                } loop
            || LineStream.SourceOfSeveral(loop.Collection) is not { } source
        )
        {
            return;
        }

        var (noun, cure) = WordsFor(source);
        foreach (
            var uses in loop.Body.UsesOf(item).Where(use => !ReadsOwnCopy(use)).GroupBy(use => DeferredWork(use, loop))
        )
        {
            if (uses.Key is not null)
            {
                context.Report(
                    Rules.LineKept,
                    uses.First(),
                    $"The {noun} is captured by work that runs past its turn. {cure}",
                    CopyFor([.. uses])
                );
                continue;
            }

            foreach (var use in uses)
            {
                if (Keeper(LineStream.Holder(use), loop) is { } keeper && !EndsLoop(use, loop))
                {
                    context.Report(Rules.LineKept, use, $"The {noun} is kept past its turn in {keeper}. {cure}");
                }
            }
        }
    }

    private static bool Gathers(IInvocationOperation call)
    {
        // These hold one item while they read to the end.
        if (call.TargetMethod.Name is "Single" or "SingleOrDefault" or "Last" or "LastOrDefault")
        {
            return call.Arguments.Any(argument => argument.Parameter?.Name == "predicate")
                || LineStream.ReadsPastItsEnd(call.Argument(0));
        }

        if (!Groupers.Contains(call.TargetMethod.Name))
        {
            return Gatherers.Contains(call.TargetMethod.Name);
        }

        var selector = call.Arguments.FirstOrDefault(argument => argument.Parameter?.Name == "elementSelector");
        return selector is null || LineStream.PassesItemOn(selector.Value);
    }

    private static void ReportGathering(OperationAnalysisContext context, string gatherer, IOperation? sequence)
    {
        if (LineStream.SourceOfSeveral(sequence) is { } source)
        {
            var (noun, cure) = WordsFor(source);
            context.Report(Rules.LineKept, context.Operation, $"{gatherer} keeps {noun}s past their turn. {cure}");
        }
    }

    private static (string Noun, string Cure) WordsFor(IInvocationOperation source) =>
        LineStream.GivesRows(source)
            ? (
                "row",
                "The scan fills the same memory with the next row. Copy what you need, as with row.Samples.ToArray()."
            )
            : (
                "line",
                "The driver fills the same object with the next line. Copy what you need, as with line.Codes.ToArray()."
            );

    // A row or a tuple is a struct, so each turn has its own copy of a number, a flag or a status in it.
    private static bool ReadsOwnCopy(ILocalReferenceOperation use) =>
        use is { Type.IsValueType: true, Parent: IMemberReferenceOperation { Type: { IsValueType: true } member } }
        && (member.TypeKind == TypeKind.Enum || member.SpecialType != SpecialType.None);

    private static string? Keeper(IOperation value, IForEachLoopOperation loop) =>
        value.Consumer() switch
        {
            IAssignmentOperation { Target: IFieldReferenceOperation } => "a field",
            IAssignmentOperation
            {
                Target: IArrayElementReferenceOperation or IPropertyReferenceOperation { Property.IsIndexer: true }
            } => "a collection",
            IAssignmentOperation
            {
                Target: IPropertyReferenceOperation,
                Parent: not IObjectOrCollectionInitializerOperation
            } => "a property",
            IAssignmentOperation { Target: ILocalReferenceOperation outer }
                when loop.Root()
                    .UsesOf(outer.Local)
                    .Any(use => use.Syntax.SpanStart >= loop.Syntax.Span.End && !use.IsAssigned()) =>
                $"{outer.Local.Name}, which is used after the loop",
            IArgumentOperation
            {
                Parent: IInvocationOperation
                {
                    TargetMethod: var method,
                    Parent: not IObjectOrCollectionInitializerOperation
                }
            }
                when Adders.Contains(method.Name)
                    && (IsUnder(method, "System.Collections") || IsUnder(method, "System.Threading.Channels")) =>
                "a collection",
            _ => null,
        };

    // The last line that was read stays as it is.
    private static bool EndsLoop(IOperation use, IForEachLoopOperation loop) =>
        use.Ancestors().OfType<IBlockOperation>().FirstOrDefault() is { } block
        && block.Ancestors().Contains(loop)
        && block.Operations.LastOrDefault() is var last
        && (
            last is IReturnOperation { Kind: OperationKind.Return }
            || (last is IBranchOperation branch && SymbolEqualityComparer.Default.Equals(branch.Target, loop.ExitLabel))
        );

    private static IOperation? DeferredWork(IOperation use, IForEachLoopOperation loop) =>
        use.Ancestors()
            .TakeWhile(parent => parent != loop)
            .LastOrDefault(parent =>
                parent is IAnonymousFunctionOperation { Parent.Parent: IArgumentOperation { Parent: { } start } }
                && Starts(start)
                && !IsAwaited(start, loop)
            );

    private static bool Starts(IOperation start) =>
        start is IInvocationOperation { TargetMethod: var method }
            ? Starters.Contains(method.Name) && IsUnder(method, "System.Threading")
            : start.Type is { Name: "Thread" or "Task" } type && IsUnder(type, "System.Threading");

    private static bool IsAwaited(IOperation task, IForEachLoopOperation loop) =>
        task.Consumer() switch
        {
            IAwaitOperation
            or IPropertyReferenceOperation { Property.Name: "Result" }
            or IInvocationOperation { TargetMethod.Name: "Wait" or "Join" or "GetAwaiter" or "ConfigureAwait" } => true,
            IVariableInitializerOperation { Parent: IVariableDeclaratorOperation variable } => loop
                .Body.UsesOf(variable.Symbol)
                .Any(use => IsAwaited(use, loop)),
            _ => task.Ancestors()
                .OfType<IInvocationOperation>()
                .Any(call =>
                    call.TargetMethod.Name == "WaitAll"
                    || (call.TargetMethod.Name == "WhenAll" && call.Consumer() is IAwaitOperation)
                ),
        };

    /// <summary>Work that reads just one span needs just that copied.</summary>
    private static Fix? CopyFor(List<ILocalReferenceOperation> uses)
    {
        var spans = uses.ConvertAll(use =>
                use.Parent is IPropertyReferenceOperation { Type.Name: "ReadOnlySpan" } span ? span.Property.Name : null
            )
            .Distinct()
            .ToList();
        return spans.Count == 1 && spans[0] is { } name
            ? new Fix(FixHints.SpanToCopy, name, uses.Select(use => use.Parent!))
            : null;
    }

    private static bool IsUnder(ISymbol symbol, string space) =>
        $"{symbol.ContainingNamespace}.".StartsWith(space + ".", StringComparison.Ordinal);
}
