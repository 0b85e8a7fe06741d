using System.Collections.Immutable;
using Linescan.Compiler.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Linescan.Generators.Analyzers;

/// <summary>Holds a project's C# to what its rigs can do.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class DriverUseAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        new[] { Rules.ImpossibleSetting, Rules.PixelOutsideLine, Rules.MissingChannel, Rules.LineKept, Rules.GpioOwned, Rules.Internal }.Select(Reporting.DescriptorOf).ToImmutableArray();

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start =>
        {
            if (ProjectRigs.Of(start.Compilation, start.Options.AdditionalFiles) is not { } rigs)
            {
                return;
            }

            void Register(Action<OperationAnalysisContext, ProjectRigs> check, OperationKind kind) => start.RegisterOperationAction(found => Guarded(check, found, rigs), kind);
            Register(SettingsArePossible.Check, OperationKind.SimpleAssignment);
            Register(PixelsExist.Check, OperationKind.PropertyReference);
            Register(LinesAreNotKept.CheckLoop, OperationKind.Loop);
            Register(LinesAreNotKept.CheckCall, OperationKind.Invocation);
            Register(GpiosAreFree.Check, OperationKind.Invocation);
        });
    }

    // Roslyn turns off an analyzer that throws, so a fault of ours costs only the one place.
    private static void Guarded(Action<OperationAnalysisContext, ProjectRigs> check, OperationAnalysisContext context, ProjectRigs rigs)
    {
        try
        {
            check(context, rigs);
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            context.Report(Rules.Internal, context.Operation, $"Linescan failed on this code, which is a fault of its own: {failure.GetType().Name}: {failure.Message}");
        }
    }
}
