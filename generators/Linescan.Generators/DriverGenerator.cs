using Linescan.Compiler.Reading;
using Linescan.Generators.Describing;
using Linescan.Generators.Emitting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Linescan.Generators;

/// <summary>Gives each rig of a project a typed driver, and each sensor a class and a mode enum.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class DriverGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var allFiles = context
            .AdditionalTextsProvider.Where(text => DefinitionFiles.KindOf(text.Path) is not null)
            .Select(ProjectFiles.Read)
            .WithTrackingName(Steps.ReadFile);
        var options = context
            .AnalyzerConfigOptionsProvider.Select((provider, _) => ProjectOptions.From(provider.GlobalOptions))
            .WithTrackingName(Steps.Options);
        var hosts = context
            .CompilationProvider.Select((compilation, _) => Hosts.In(compilation))
            .WithTrackingName(Steps.Hosts);

        // A project whose C# is too old gets one error and no types, in place of an error for each generated line.
        var language = context.ParseOptionsProvider.Select(
            (parsing, _) => ((CSharpParseOptions)parsing).LanguageVersion
        );
        var refusal = allFiles.Collect().Combine(language).Select((pair, _) => Language.Refusal(pair.Left, pair.Right));
        context.RegisterSourceOutput(refusal, (output, error) =>
            Reporting.Report(output.ReportDiagnostic, error is null ? [] : [error])
        );
        var files = allFiles.Combine(refusal).Where(pair => pair.Right is null).Select((pair, _) => pair.Left);

        // Each file is paired with just the files it refers to, so that an edit elsewhere leaves it equal and its
        // solution cached.
        var units = files
            .Combine(files.Collect())
            .Select((pair, _) => Unit.Gather(pair.Left, pair.Right))
            .WithTrackingName(Steps.Gather);
        var solved = units.Select(Solution.Of).WithTrackingName(Steps.Solve);

        context.RegisterSourceOutput(solved.Select((solution, _) => solution.Diagnostics), (output, diagnostics) =>
            Reporting.Report(output.ReportDiagnostic, diagnostics)
        );

        var names = solved
            .Select((solution, _) => solution.Claim)
            .Collect()
            .Select((claims, _) => new EquatableList<Claim>(claims))
            .Combine(options)
            .Select((pair, _) => TypeNames.Assign(pair.Left, pair.Right))
            .WithTrackingName(Steps.Name);
        context.RegisterSourceOutput(names.Select((assigned, _) => assigned.Diagnostics), (output, diagnostics) =>
            Reporting.Report(output.ReportDiagnostic, diagnostics)
        );

        var sharing = names
            .Combine(context.CompilationProvider)
            .Select((pair, _) => Sharing.Decide(pair.Left, pair.Right))
            .WithTrackingName(Steps.Share);
        context.RegisterSourceOutput(sharing, (output, decided) =>
            Reporting.Report(output.ReportDiagnostic, decided.Diagnostics)
        );

        var project = names
            .Combine(hosts)
            .Combine(sharing)
            .Select((input, _) => (Names: input.Left.Left, Hosts: input.Left.Right, Sharing: input.Right));
        var sources = solved
            .Combine(project)
            .SelectMany((input, _) => Sources.Of(input.Left, input.Right.Names, input.Right.Hosts, input.Right.Sharing))
            .WithTrackingName(Steps.Emit);
        context.RegisterSourceOutput(sources, (output, source) => output.AddSource(source.HintName, source.Text));
    }
}

/// <summary>The names by which tests tell which steps ran.</summary>
internal static class Steps
{
    public const string ReadFile = nameof(ReadFile);
    public const string Options = nameof(Options);
    public const string Hosts = nameof(Hosts);
    public const string Gather = nameof(Gather);
    public const string Solve = nameof(Solve);
    public const string Name = nameof(Name);
    public const string Share = nameof(Share);
    public const string Emit = nameof(Emit);
}
