using System.Diagnostics;
using Linescan.Compiler;
using Linescan.Compiler.Reading;
using Linescan.Generators;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace Linescan.Benchmarks;

/// <summary>
/// What the generator costs: for each rig beside compiling the C# that it gives, and in a rebuild beside the same
/// project with that C# as plain files.
/// </summary>
internal static class GeneratorCost
{
    private const int WarmUpRounds = 100,
        Rounds = 41,
        Rebuilds = 9;

    private static readonly string[] Libraries =
    [
        .. "Linescan Linescan.Compiler Linescan.RaspberryPi Linescan.Simulation UnitsNet"
            .Split(' ')
            .Select(name => Path.Combine(AppContext.BaseDirectory, name + ".dll")),
    ];

    public static void EachRig()
    {
        var references = Directory
            .GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "*.dll")
            .Where(path => !path.Contains("Native", StringComparison.Ordinal))
            .Concat(Libraries);
        var empty = CSharpCompilation.Create(
            "User",
            [],
            references.Select(path => MetadataReference.CreateFromFile(path)),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary)
        );
        (double Generating, double Compiling) Once(SourceFile rig)
        {
            var clock = Stopwatch.StartNew();
            CSharpGeneratorDriver
                .Create([new DriverGenerator().AsSourceGenerator()], [new Text(rig)])
                .RunGeneratorsAndUpdateCompilation(empty, out var output, out _);
            double generating = clock.Elapsed.TotalMilliseconds;
            return output.SyntaxTrees.Count() == 2 && output.Emit(Stream.Null).Success
                ? (generating, clock.Elapsed.TotalMilliseconds - generating)
                : throw new InvalidOperationException($"{rig.Path} gave no driver.");
        }

        var rigs = DefinitionFiles.BuiltIn.OfKind(DefinitionKind.Rig).ToList();
        for (int round = 0; round < WarmUpRounds; round++)
        {
            rigs.ForEach(rig => Once(rig));
        }

        double compiling = 0;
        double[] times = Timing.Medians(
            Rounds,
            [
                .. rigs.SelectMany(rig =>
                    new Func<double>[] { () => ((_, compiling) = Once(rig)).Item1, () => compiling }
                ),
            ]
        );
        var pairs = times.Chunk(2).ToList();
        foreach (var (rig, pair) in rigs.Zip(pairs))
        {
            Console.WriteLine(
                $"{DefinitionFiles.NameOf(rig), -16} {pair[0], 5:F1} ms, {pair[0] / pair[1]:F2} times the {pair[1]:F1} ms to compile its output"
            );
        }

        Score.AtMost("the warm generator on its slowest rig", pairs.Max(pair => pair[0]), 10, "ms");
    }

    public static void Rebuild()
    {
        var folder = Directory.CreateTempSubdirectory("linescan-");
        string Project(string name, string items)
        {
            string path = Path.Combine(folder.CreateSubdirectory(name).FullName, name + ".csproj");
            File.WriteAllText(
                Path.Combine(folder.FullName, name, "Program.cs"),
                "System.Console.WriteLine(Linescan.Drivers.Flatbed.Simulate().LinePeriod);"
            );
            File.WriteAllText(
                path,
                $"""
                <Project Sdk="Microsoft.NET.Sdk">
                  <PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><NoWarn>LS4001</NoWarn></PropertyGroup>
                  <ItemGroup><Reference Include="{string.Join(';', Libraries)}" />{items}</ItemGroup>
                </Project>
                """
            );
            return path;
        }

        string generating = Project(
            "Generating",
            $"""
            <Analyzer Include="{AppContext.BaseDirectory}Linescan.Generators.dll;{AppContext.BaseDirectory}Linescan.Compiler.dll" />
            <AdditionalFiles Include="{Shell.Root}/samples/Flatbed/flatbed.rig.json" />
            """
        );
        Shell.Run(
            "dotnet",
            "build",
            generating,
            "-p:EmitCompilerGeneratedFiles=true",
            $"-p:CompilerGeneratedFilesOutputPath={folder.CreateSubdirectory("made").FullName}"
        );
        string plain = Project("Plain", """<Compile Include="../made/**/*.cs" />""");
        Shell.Run("dotnet", "build", plain);
        double Time(string project) =>
            Shell.Run("dotnet", "build", project, "--no-restore", "--no-incremental").Seconds;
        double[] times = Timing.Medians(Rebuilds, () => Time(generating), () => Time(plain));
        var (with, without) = (times[0], times[1]);
        Console.WriteLine(
            $"{with:F2} s with the generator and the analyzers, {without:F2} s without: {(with / without) - 1:+0.0%;-0.0%}"
        );
        folder.Delete(recursive: true);
    }

    private sealed class Text(SourceFile file) : AdditionalText
    {
        public override string Path => "/project/" + file.Path;

        public override SourceText GetText(CancellationToken cancellationToken = default) => SourceText.From(file.Text);
    }
}
