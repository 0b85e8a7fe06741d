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
        new[]
        {
            Rules.ImpossibleSetting,
            Rules.PixelOutsideLine,
            Rules.MissingChannel,
            Rules.LineKept,
            Rules.GpioOwned,
            Rules.Internal,
        }
            .Select(Reporting.DescriptorOf)
            .ToImmutableArray();

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start =>
        {
            void Register(Action<OperationAnalysisContext> check, params OperationKind[] kinds) =>
                start.RegisterOperationAction(found => Guarded(check, found), kinds);

            // Lines also come from recordings and from libraries' drivers, so these need no rig.
            Register(LinesAreNotKept.CheckLoop, OperationKind.Loop);
            Register(LinesAreNotKept.CheckCall, OperationKind.Invocation);
            Register(LinesAreNotKept.CheckCreation, OperationKind.ObjectCreation);
            Register(LinesAreNotKept.CheckSpread, OperationKind.Invocation, OperationKind.LocalReference);
            if (ProjectRigs.Of(start.Compilation, start.Options.AdditionalFiles) is { } rigs)
            {
                Register(found => SettingsArePossible.Check(found, rigs), OperationKind.SimpleAssignment);
                Register(found => PixelsExist.Check(found, rigs), OperationKind.PropertyReference);
                Register(found => GpiosAreFree.Check(found, rigs), OperationKind.Invocation);
            }
        });
    }

    // Roslyn turns off an analyzer that throws, so a fault of ours costs only the one place.
    private static void Guarded(Action<OperationAnalysisContext> check, OperationAnalysisContext context)
    {
        try
        {
            check(context);
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            context.Report(
                Rules.Internal,
                context.Operation,
                $"Linescan failed on this code, which is a fault of its own: {failure.GetType().Name}: {failure.Message}"
            );
        }
    }
}
