using System.Globalization;
using Linescan.Tests.Support;
using Microsoft.CodeAnalysis;

namespace Linescan.Tests.Generators.Analyzers;

/// <summary>Statements in a project with three rigs.</summary>
internal static class UserCode
{
    public const string OpenFlatbed = "using var s = Flatbed.Simulate(); ";
    public const string OpenOffice = "using var s = Office.Simulate(); ";
    public const string OpenSpectrometer = "using var s = Spectrometer.Simulate(); ";

    private static readonly Lazy<GeneratorRun> Project = new(() =>
        GeneratorRun.Of(
            "",
            Rig("flatbed", "ilx724ka-pi5"),
            Rig("office", "tcd2916bfg-pi5"),
            Rig("spectrometer", "tcd1304-pi5")
        )
    );

    public static (string Path, string Json) Rig(string name, string builtIn) =>
        ($"/project/{name}.rig.json", TestRigs.Extending(builtIn, ""));

    public static string Wrap(string statements) =>
        $$"""
            using System; using System.Collections.Generic; using System.Linq; using System.Threading.Tasks;
            using Linescan.Drivers; using UnitsNet; using UnitsNet.Units;
            namespace System.Device.Gpio { class GpioController { public void OpenPin(int pinNumber) { } } }
            class User
            {
                object? field;
                async Task Run(Flatbed flatbed, Office office, Spectrometer spectrometer, bool flag, double number)
                {
            {{statements}}
                }
            }
            """;

    public static GeneratorRun Compile(string statements) => Checked(Project.Value.WithCode(Wrap(statements)));

    public static GeneratorRun Checked(GeneratorRun run)
    {
        Assert.Empty(
            run.Output.GetSemanticModel(run.Input.SyntaxTrees.Single())
                .GetDiagnostics()
                .Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
                .Select(diagnostic => diagnostic.ToString())
                .ToList()
        );
        return run;
    }

    public static Task<List<Diagnostic>> Analyze(string statements) => Compile(statements).AnalyzeAsync();

    public static string Message(this Diagnostic diagnostic) => diagnostic.GetMessage(CultureInfo.InvariantCulture);

    public static async Task AssertSays(string statements, string id, string words)
    {
        var said = Assert.Single(await Analyze(statements));
        Assert.Equal(id, said.Id);
        Assert.Contains(words, said.Message(), StringComparison.Ordinal);
    }
}
