using System.Globalization;
using Linescan.Compiler.Reading;
using Linescan.Tests.Support;
using Microsoft.CodeAnalysis.CSharp;

namespace Linescan.Tests.Generators.Describing;

public class LanguageTests
{
    private const string Accessories = """
        "exposure": "2 ms",
        "motor": { "step": 12, "direction": 13, "stepsPerLine": 4, "startRate": "500 Hz", "maxRate": "3 kHz", "acceleration": 40000, "travel": 2000 }
        """;

    private static readonly (string, string) Sensor = ("/p/Mine.sensor.json", TestRigs.Extending("ILX511", ""));

    [Fact]
    public void Every_kind_of_driver_compiles_as_csharp_9()
    {
        (string, string)[] rigs =
        [
            .. BuiltIn.Names(DefinitionKind.Rig).Select(rig => ($"/p/my-{rig}.rig.json", TestRigs.Extending(rig, ""))),
            ("/p/moving.rig.json", TestRigs.Extending("ilx724ka-pi5", Accessories)),
            (
                "/p/triggered.rig.json",
                TestRigs.Extending("ilx511-pi5", """ "trigger": { "gpio": 12, "maxRate": "200 Hz" } """)
            ),
            ("/p/banged.rig.json", TestRigs.Extending("ilx511-pi5", """ "host": "gpio", "pixelRate": "max" """)),
        ];
        var run = GeneratorRun
            .Of("class User { object Any => Linescan.Drivers.Moving.DefaultProgram; }", rigs)
            .WithLanguage(LanguageVersion.CSharp9);
        Assert.Empty(run.Errors.Concat(run.CompilerComplaints));
    }

    [Fact]
    public void A_sensor_alone_compiles_as_csharp_8()
    {
        var run = GeneratorRun
            .Of("class User { int Gate => Linescan.Drivers.Mine.Pins.ROG; }", Sensor)
            .WithLanguage(LanguageVersion.CSharp8);
        Assert.Empty(run.Errors.Concat(run.CompilerComplaints));
    }

    [Theory]
    [InlineData(LanguageVersion.CSharp8, "8.0")]
    [InlineData(LanguageVersion.CSharp7_3, "7.3")]
    public void An_older_version_gets_one_error_and_no_types(LanguageVersion version, string name)
    {
        var run = GeneratorRun
            .Of(
                "",
                Sensor,
                ("/p/a.rig.json", TestRigs.Extending("ilx511-pi5", "")),
                ("/p/b.rig.json", TestRigs.Extending("ilx511-pi4", ""))
            )
            .WithLanguage(version);
        var error = Assert.Single(run.Diagnostics);
        Assert.Equal("LS9003", error.Id);
        Assert.Contains(
            $"needs C# 9.0, but the project uses C# {name}.",
            error.GetMessage(CultureInfo.InvariantCulture),
            StringComparison.Ordinal
        );
        Assert.Empty(run.Result.GeneratedSources);
        Assert.Empty(run.CompilerComplaints);
    }

    [Fact]
    public void A_project_without_definitions_may_use_any_version() =>
        Assert.Empty(GeneratorRun.Of("").WithLanguage(LanguageVersion.CSharp7_3).Diagnostics);
}
