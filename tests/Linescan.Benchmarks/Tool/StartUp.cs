using System.Text.Json.Nodes;
using Linescan.Compiler.Reading;
using Linescan.Tests.Support;

namespace Linescan.Benchmarks;

/// <summary>
/// The installed <c>linescan check</c> on each built-in rig, beside a console program that does nothing.
/// </summary>
internal static class StartUp
{
    private const int Rounds = 11;

    public static void Run()
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.PathOf("Program.cs"), "return;");
        File.WriteAllText(
            folder.PathOf("Empty.csproj"),
            """<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework></PropertyGroup></Project>"""
        );
        Shell.Run("dotnet", "publish", folder.Path, "-o", folder.PathOf("out"), "--disable-build-servers");

        double worst = 0;
        foreach (var rig in BuiltIn.Rigs)
        {
            Score.RequireAgreement(
                JsonNode.Parse(Shell.Run(InstalledTool.Path, "check", rig.Name, "--json").Output)!["limits"]!
                    .AsArray()
                    .Count > 0,
                "the installed tool"
            );
            double[] times = Timing.Medians(
                Rounds,
                () => Shell.Run(InstalledTool.Path, "check", rig.Name).Seconds,
                () => Shell.Run(folder.PathOf("out/Empty")).Seconds
            );
            worst = Math.Max(worst, times[0] / times[1]);
            Console.WriteLine(
                $"{rig.Name, -16} {1e3 * times[0], 4:F0} ms, {times[0] / times[1]:F1} times the empty program's {1e3 * times[1]:F0} ms"
            );
        }

        Score.AtMost("linescan check on its slowest rig beside an empty program", worst, 4, "times");
    }
}
