using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using Linescan.Compiler.Reading;
using Linescan.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Linescan.Tests.Docs;

public partial class ReadmeTests
{
    private const string RigFile = "camera.rig.json";

    private static readonly Page Readme = new("README.md");

    private static string Rig => Readme.Block($"json {RigFile}");

    [Fact]
    public void There_is_no_block_but_those_that_are_checked_here() =>
        Assert.Equal(["sh", $"json {RigFile}", "csharp", "text"], Readme.Blocks.Select(block => block.Kind));

    // tests/packages runs the first in a fresh clone. The second is running now, wherever CI is.
    [Fact]
    public void The_commands_are_a_sample_and_what_CI_runs()
    {
        Assert.Collection(
            Readme.Blocks[0].Commands,
            sample =>
                Assert.Single(
                    Directory.GetFiles(
                        Repository.PathOf(sample.Replace("dotnet run --project ", "", StringComparison.Ordinal)),
                        "*.csproj"
                    )
                ),
            tests => Assert.Contains($"exec {tests} --strict", File.ReadLines(Repository.PathOf(".ci/run")))
        );
    }

    [Fact]
    public async Task The_code_compiles_against_the_rig_and_runs()
    {
        var project = GeneratorRun.Of("global using System;\n" + Readme.Block("csharp"), (RigFile, Rig));
        Assert.DoesNotContain(project.Diagnostics, diagnostic =>
            diagnostic.Severity >= DiagnosticSeverity.Warning && diagnostic.Id != "LS4001"
        );
        Assert.Empty(await project.AnalyzeAsync());

        using var program = new MemoryStream();
        var emitted = project
            .Output.WithOptions(
                ((CSharpCompilationOptions)project.Output.Options).WithOutputKind(OutputKind.ConsoleApplication)
            )
            .Emit(program);
        Assert.True(emitted.Success, string.Join("\n", emitted.Diagnostics));
        await Task.Run(() => Assembly.Load(program.ToArray()).EntryPoint!.Invoke(null, [Array.Empty<string>()]));
    }

    [Fact]
    public void The_build_error_is_the_real_one()
    {
        var change = Assert.Single(Change().Matches(Readme.Prose));
        var project = GeneratorRun.Of(
            "",
            (RigFile, Rig.Replace(change.Groups[1].Value, change.Groups[2].Value, StringComparison.Ordinal))
        );
        Assert.Equal(
            Readme.Block("text").TrimEnd(),
            CSharpDiagnosticFormatter.Instance.Format(Assert.Single(project.Errors), CultureInfo.InvariantCulture)
        );
    }

    [Fact]
    public void Each_built_in_rig_is_listed_with_its_fastest_rate()
    {
        var rates = File.ReadLines(Repository.PathOf("docs/rates.md"))
            .Select(row => row.Split('|', StringSplitOptions.TrimEntries))
            .Where(cells => cells.Length > 8)
            .ToLookup(cells => cells[1], cells => cells[5]);
        Assert.All(BuiltIn.Rigs, rig =>
            Assert.Contains(
                $"`{rig.Name}`, {rates[rig.Name].MaxBy(rate => UnitsNet.Frequency.Parse(rate, CultureInfo.InvariantCulture).Hertz)} |",
                Readme.Prose,
                StringComparison.Ordinal
            )
        );
    }

    [Fact]
    public void Each_page_and_sample_is_listed()
    {
        var samples = Directory
            .GetDirectories(Repository.PathOf("samples"))
            .Select(folder => $"samples/{Path.GetFileName(folder)}/Program.cs");
        Assert.Empty(Page.All.Concat(samples).Except([.. Readme.Links, "README.md"]));
    }

    [GeneratedRegex("Change `(.+?)` to `(.+?)`")]
    private static partial Regex Change();
}
