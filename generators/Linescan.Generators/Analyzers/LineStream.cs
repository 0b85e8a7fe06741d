using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace Linescan.Generators.Analyzers;

/// <summary>Recognises a sequence whose items are a driver's one pooled line.</summary>
internal static class LineStream
{
    private static readonly string[] Filters = ["Where", "Take", "TakeWhile", "Skip", "SkipWhile", "AsEnumerable", "WithCancellation", "ConfigureAwait"];

    /// <summary>The call of ReadLines behind any filters.</summary>
    public static IInvocationOperation? Source(IOperation? sequence) => sequence?.Bare() switch
    {
        IInvocationOperation { TargetMethod: { Name: "ReadLines" or "ReadLinesAsync", ContainingType.Name: "LineScanner" } method } call when method.IsIn("Linescan") => call,
        IInvocationOperation call when Filters.Contains(call.TargetMethod.Name) => Source(call.Instance ?? call.Argument(0)),
        _ => null,
    };

    public static bool MayGiveSeveral(IOperation? sequence) =>
        Source(sequence) is { } source && source.Argument(0)?.Number() is not <= 1
        && !(sequence!.Bare() is IInvocationOperation { TargetMethod.Name: "Take" } take && take.Argument(1)?.Number() <= 1);

    /// <summary>The call of ReadLines that a line came from, and the loop over it if there is one.</summary>
    public static (IInvocationOperation? Source, IForEachLoopOperation? Loop) OriginOf(IOperation? line) => line?.Bare() switch
    {
        IInvocationOperation { TargetMethod: { Name: "Single" or "First" or "Last", Parameters.Length: 1 } method } call when method.IsIn("System.Linq") => (Source(call.Argument(0)), null),
        ILocalReferenceOperation use when use.Declarator() is { } declarator && !use.Root().UsesOf(use.Local).Any(Operations.IsAssigned) =>
            declarator.Parent is IForEachLoopOperation loop ? (Source(loop.Collection), loop)
            : declarator.GetVariableInitializer()?.Value.Bare() is IInvocationOperation call ? OriginOf(call) : default,
        _ => default,
    };
}
