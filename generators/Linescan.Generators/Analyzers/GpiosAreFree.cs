using Linescan.Compiler;
using Linescan.Compiler.Diagnostics;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace Linescan.Generators.Analyzers;

/// <summary>Opening a GPIO takes it from the PIO block, which stops the clock on it.</summary>
internal static class GpiosAreFree
{
    public static void Check(OperationAnalysisContext context, ProjectRigs rigs)
    {
        if (
            context.Operation
                is not IInvocationOperation
                {
                    TargetMethod: { Name: "OpenPin", ContainingType.Name: "GpioController" } method
                } call
            || !method.IsIn("System.Device.Gpio")
            || call.Argument(0) is not { } pin
            || pin.Number() is not { } number
        )
        {
            return;
        }

        foreach (var rig in rigs.All(context.CancellationToken))
        {
            if (rig.Rig.UsersOf((int)number).ToList() is { Count: > 0 } wires)
            {
                context.Report(
                    Rules.GpioOwned,
                    pin,
                    FormattableString.Invariant(
                        $"GPIO {number} belongs to {rig.Unit.File.FileName}, which wires it to {Names.List(wires)}. Opening it takes it from the driver. Use another GPIO."
                    )
                );
            }
        }
    }
}
