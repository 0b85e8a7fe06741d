using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using Linescan.Generators;
using Linescan.Generators.Analyzers;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace Linescan.Tests.Support;

internal sealed class MemoryText(string path, string text) : AdditionalText
{
    public override string Path => path;

    public override SourceText GetText(CancellationToken cancellationToken = default) => SourceText.From(text);
}

/// <summary>A user's project in memory, after the generator has run on it.</summary>
internal sealed class GeneratorRun
{
    private static readonly CSharpParseOptions ParseOptions = new(LanguageVersion.CSharp10, DocumentationMode.Diagnose);

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path =>
                Path.GetFileName(path) is var name
                && (
                    name.StartsWith("System.", StringComparison.Ordinal)
                    || name.StartsWith("Linescan", StringComparison.Ordinal)
                    || name is "netstandard.dll" or "UnitsNet.dll"
                )
            )
            .Where(path =>
                Path.GetFileName(path)
                    is not ("Linescan.Tests.dll" or "Linescan.Generators.dll" or "Linescan.CodeFixes.dll")
            )
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private GeneratorRun(
        GeneratorDriver driver,
        Compilation input,
        IReadOnlyList<MemoryText> files,
        CancellationToken cancellation = default
    )
    {
        (Input, Files) = (input, files);
        Driver = driver.RunGeneratorsAndUpdateCompilation(input, out var output, out var diagnostics, cancellation);
        (Output, Diagnostics) = (output, diagnostics);
    }

    public GeneratorDriver Driver { get; }

    public Compilation Input { get; }

    public Compilation Output { get; }

    public IReadOnlyList<MemoryText> Files { get; }

    public ImmutableArray<Diagnostic> Diagnostics { get; }

    public GeneratorRunResult Result => Driver.GetRunResult().Results.Single();

    public IEnumerable<Diagnostic> Errors =>
        Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);

    /// <summary>What the C# compiler warns of or refuses, in the user's code and the generated.</summary>
    public IEnumerable<Diagnostic> CompilerComplaints =>
        Output
            .GetDiagnostics()
            .Where(diagnostic =>
                diagnostic.Severity >= DiagnosticSeverity.Warning && diagnostic.Id is not ("CS1701" or "CS1702")
            );

    public static GeneratorRun Of(string code, params (string Path, string Json)[] files) => Of(code, [], files);

    public static GeneratorRun Of(
        string code,
        Dictionary<string, string> properties,
        (string Path, string Json)[] files,
        CancellationToken cancellation = default
    )
    {
        var texts = files.Select(file => new MemoryText(file.Path, file.Json)).ToList();
        var driver = CSharpGeneratorDriver.Create(
            [new DriverGenerator().AsSourceGenerator()],
            texts,
            ParseOptions,
            new Properties(properties),
            new GeneratorDriverOptions(default, trackIncrementalGeneratorSteps: true)
        );
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            nullableContextOptions: NullableContextOptions.Enable
        );
        return new GeneratorRun(
            driver,
            CSharpCompilation.Create("User", [Parse(code)], References, options),
            texts,
            cancellation
        );
    }

    /// <summary>The same project in another version of C#.</summary>
    public GeneratorRun WithLanguage(LanguageVersion version)
    {
        var options = ParseOptions.WithLanguageVersion(version);
        var trees = Input.SyntaxTrees.Select(tree =>
            CSharpSyntaxTree.ParseText(tree.GetText(), options, tree.FilePath)
        );
        var withoutNullable = ((CSharpCompilationOptions)Input.Options).WithNullableContextOptions(
            NullableContextOptions.Disable
        );
        return new GeneratorRun(
            Driver.WithUpdatedParseOptions(options),
            CSharpCompilation.Create("User", trees, Input.References, withoutNullable),
            Files
        );
    }

    public GeneratorRun WithLibraries(params MetadataReference[] libraries) =>
        new(Driver, Input.AddReferences(libraries), Files);

    /// <summary>Builds the project to an assembly.</summary>
    public byte[] Build(string name)
    {
        using var image = new MemoryStream();
        var result = Output.WithAssemblyName(name).Emit(image);
        Assert.True(result.Success, string.Join("\n", result.Diagnostics));
        return image.ToArray();
    }

    public GeneratorRun WithCode(string code) =>
        new(Driver, Input.RemoveAllSyntaxTrees().AddSyntaxTrees(Parse(code)), Files);

    /// <summary>Replaces a file, or removes it.</summary>
    public GeneratorRun WithFile(string path, string? json, string? newPath = null)
    {
        var old = Files.Single(file => file.Path == path);
        var changed = json is null ? null : new MemoryText(newPath ?? path, json);
        var driver = changed is null ? Driver.RemoveAdditionalTexts([old]) : Driver.ReplaceAdditionalText(old, changed);
        return new GeneratorRun(
            driver,
            Input,
            [.. Files.Select(file => file == old ? changed : file).OfType<MemoryText>()]
        );
    }

    /// <summary>What the analyzers say of the user's code, in its order. One that throws shows as AD0001.</summary>
    public async Task<List<Diagnostic>> AnalyzeAsync(CancellationToken cancellation = default)
    {
        var found = await Output
            .WithAnalyzers([new DriverUseAnalyzer()], new AnalyzerOptions([.. Files]))
            .GetAnalyzerDiagnosticsAsync(cancellation);
        return [.. found.OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start)];
    }

    public string Source(string typeName) =>
        Result
            .GeneratedSources.Single(source => source.HintName.EndsWith($".{typeName}.g.cs", StringComparison.Ordinal))
            .SourceText.ToString();

    private static SyntaxTree Parse(string code) => CSharpSyntaxTree.ParseText(code, ParseOptions, "User.cs");

    private sealed class Properties(Dictionary<string, string> values) : AnalyzerConfigOptionsProvider
    {
        public override AnalyzerConfigOptions GlobalOptions { get; } = new Options(values);

        public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => new Options([]);

        public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) => new Options([]);

        private sealed class Options(Dictionary<string, string> values) : AnalyzerConfigOptions
        {
            public override bool TryGetValue(string key, [NotNullWhen(true)] out string? value) =>
                values.TryGetValue(key.Replace("build_property.", "", StringComparison.Ordinal), out value);
        }
    }
}
