using Linescan.Compiler.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Linescan.Generators.Analyzers;

/// <summary>A driver hands out one line object again and again, so nothing may hold it while the next is read.</summary>
internal static class LinesAreNotKept
{
    private const string Cure = "The driver fills the same object with the next line. Copy what you need, as with line.Codes.ToArray().";

    private static readonly string[] Gatherers =
    [
        "ToList", "ToArray", "ToListAsync", "ToArrayAsync", "ToHashSet", "ToImmutableArray", "ToImmutableList", "OrderBy", "OrderByDescending", "Reverse", "Chunk", "MaxBy", "MinBy", "AsParallel",
    ];

    private static readonly string[] Adders = ["Add", "TryAdd", "AddFirst", "AddLast", "Insert", "Enqueue", "Push", "TryWrite", "WriteAsync"];
    private static readonly string[] Starters = ["Run", "StartNew", "ContinueWith", "QueueUserWorkItem", "UnsafeQueueUserWorkItem"];

    public static void CheckCall(OperationAnalysisContext context, ProjectRigs _)
    {
        var call = (IInvocationOperation)context.Operation;
        if ((Gatherers.Contains(call.TargetMethod.Name) || call.TargetMethod.Name == "AddRange") && IsUnder(call.TargetMethod, "System") && LineStream.MayGiveSeveral(call.Argument(0)))
        {
            context.Report(Rules.LineKept, call, $"{call.TargetMethod.Name} keeps lines past their turn. {Cure}");
        }
    }

    public static void CheckLoop(OperationAnalysisContext context, ProjectRigs _)
    {
        if (context.Operation is not IForEachLoopOperation { LoopControlVariable: IVariableDeclaratorOperation { Symbol: var line } } loop || !LineStream.MayGiveSeveral(loop.Collection))
        {
            return;
        }

        foreach (var uses in loop.Body.UsesOf(line).GroupBy(use => DeferredWork(use, loop)))
        {
            if (uses.Key is not null)
            {
                context.Report(Rules.LineKept, uses.First(), $"The line is captured by work that runs past its turn. {Cure}", CopyFor([.. uses]));
                continue;
            }

            foreach (var use in uses)
            {
                if (Keeper(use, loop) is { } keeper && !EndsLoop(use, loop))
                {
                    context.Report(Rules.LineKept, use, $"The line is kept past its turn in {keeper}. {Cure}");
                }
            }
        }
    }

    private static string? Keeper(IOperation value, IForEachLoopOperation loop) => value.Consumer() switch
    {
        ITupleOperation tuple => Keeper(tuple, loop),
        IAssignmentOperation { Target: IFieldReferenceOperation } => "a field",
        IAssignmentOperation { Target: IArrayElementReferenceOperation or IPropertyReferenceOperation { Property.IsIndexer: true } } => "a collection",
        IAssignmentOperation { Target: IPropertyReferenceOperation, Parent: not IObjectOrCollectionInitializerOperation } => "a property",
        IAssignmentOperation { Target: ILocalReferenceOperation outer } when loop.Root().UsesOf(outer.Local).Any(use => use.Syntax.SpanStart >= loop.Syntax.Span.End && !use.IsAssigned()) =>
            $"{outer.Local.Name}, which is used after the loop",
        IArgumentOperation { Parent: IInvocationOperation { TargetMethod: var method, Parent: not IObjectOrCollectionInitializerOperation } }
            when Adders.Contains(method.Name) && (IsUnder(method, "System.Collections") || IsUnder(method, "System.Threading.Channels")) => "a collection",
        _ => null,
    };

    // The last line that was read stays as it is.
    private static bool EndsLoop(IOperation use, IForEachLoopOperation loop) =>
        use.Ancestors().OfType<IBlockOperation>().FirstOrDefault() is { } block && block.Ancestors().Contains(loop) && block.Operations.LastOrDefault() is var last
        && (last is IReturnOperation { Kind: OperationKind.Return } || (last is IBranchOperation branch && SymbolEqualityComparer.Default.Equals(branch.Target, loop.ExitLabel)));

    private static IOperation? DeferredWork(IOperation use, IForEachLoopOperation loop) =>
        use.Ancestors().TakeWhile(parent => parent != loop).LastOrDefault(parent => parent is IAnonymousFunctionOperation { Parent.Parent: IArgumentOperation { Parent: { } start } } && Starts(start) && !IsAwaited(start, loop));

    private static bool Starts(IOperation start) =>
        start is IInvocationOperation { TargetMethod: var method } ? Starters.Contains(method.Name) && IsUnder(method, "System.Threading") : start.Type is { Name: "Thread" or "Task" } type && IsUnder(type, "System.Threading");

    private static bool IsAwaited(IOperation task, IForEachLoopOperation loop) => task.Consumer() switch
    {
        IAwaitOperation or IPropertyReferenceOperation { Property.Name: "Result" } or IInvocationOperation { TargetMethod.Name: "Wait" or "Join" or "GetAwaiter" or "ConfigureAwait" } => true,
        IVariableInitializerOperation { Parent: IVariableDeclaratorOperation variable } => loop.Body.UsesOf(variable.Symbol).Any(use => IsAwaited(use, loop)),
        _ => task.Ancestors().OfType<IInvocationOperation>().Any(call => call.TargetMethod.Name == "WaitAll" || (call.TargetMethod.Name == "WhenAll" && call.Consumer() is IAwaitOperation)),
    };

    /// <summary>Work that reads just one span needs just that copied.</summary>
    private static Fix? CopyFor(List<ILocalReferenceOperation> uses)
    {
        var spans = uses.ConvertAll(use => use.Parent is IPropertyReferenceOperation { Type.Name: "ReadOnlySpan" } span ? span.Property.Name : null).Distinct().ToList();
        return spans.Count == 1 && spans[0] is { } name ? new Fix(FixHints.SpanToCopy, name, uses.Select(use => use.Parent!)) : null;
    }

    private static bool IsUnder(ISymbol symbol, string space) => $"{symbol.ContainingNamespace}.".StartsWith(space + ".", StringComparison.Ordinal);
}
