using System.Reflection;
using System.Runtime.Loader;
using Linescan.Compiler.Reading;
using Linescan.Tests.Support;
using Microsoft.CodeAnalysis.CSharp;
using UnitsNet;

namespace Linescan.Tests.Runtime;

/// <summary>A driver that was built with other built-in definitions than the runtime has.</summary>
public class RigDefinitionTests
{
    [Fact]
    public void A_prebuilt_driver_keeps_its_facts_when_a_setting_changes()
    {
        // Another version's generator would have written the same code with other numbers in it.
        var run = GeneratorRun.Of("", ("/p/gauge.rig.json", TestRigs.Extending("ilx511-pi5", "")));
        var driver = run.Output.SyntaxTrees.Single(tree =>
            tree.FilePath.EndsWith("Gauge.g.cs", StringComparison.Ordinal)
        );
        string older = driver
            .ToString()
            .Replace("\\\"effective\\\": 2048", "\\\"effective\\\": 2000", StringComparison.Ordinal);
        using var image = new MemoryStream();
        Assert.True(
            run.Output.ReplaceSyntaxTree(driver, CSharpSyntaxTree.ParseText(older, (CSharpParseOptions)driver.Options))
                .Emit(image)
                .Success
        );
        image.Position = 0;

        var type = new AssemblyLoadContext(name: null).LoadFromStream(image).GetType("Linescan.Drivers.Gauge")!;
        using var opened = (IDisposable)
            type.GetMethod("Simulate", BindingFlags.Public | BindingFlags.Static)!.Invoke(null, [null, 0])!;
        var scanner = (LineScanner)opened;
        scanner.Exposure = Duration.FromMilliseconds(20);
        Assert.Equal(2000, scanner.Format.Width);
        Assert.Equal(2048, TestRigs.Compile("ilx511-pi5").Program.Format.Width);
    }

    [Fact]
    public void A_driver_carries_the_built_in_files_that_it_used_and_no_others()
    {
        string source = GeneratorRun
            .Of(
                "",
                ("/p/gauge.rig.json", TestRigs.Extending("ilx511-pi4", """ "host": "pi3-spi", "pixelRate": "max" """))
            )
            .Source("Gauge");
        var carried = DefinitionFiles
            .BuiltIn.Select(file => file.Path)
            .Where(name => source.Contains($"(\"{name}\",", StringComparison.Ordinal))
            .ToHashSet();
        Assert.Superset(
            new HashSet<string>
            {
                "ilx511-pi4.rig.json",
                "ILX511.sensor.json",
                "pi3-spi.host.json",
                "pi4-spi.host.json",
                "74AHCT595.buffer.json",
            },
            carried
        );
        Assert.DoesNotContain("pi5-pio.host.json", carried);
    }

    [Fact]
    public void A_users_file_still_extends_the_carried_one_of_its_name()
    {
        string sensor = DefinitionFiles.BuiltIn.Single(file => file.Path == "ILX511.sensor.json").Text;
        var definition = new RigDefinition(
            files:
            [
                ("gauge.rig.json", TestRigs.Extending("ilx511-pi5", "\"sensor\": \"ILX511\"")),
                ("ILX511.sensor.json", TestRigs.Extending("ILX511", "\"description\": \"Ours\"")),
            ],
            builtIn:
            [
                (
                    "ILX511.sensor.json",
                    sensor.Replace("\"effective\": 2048", "\"effective\": 2000", StringComparison.Ordinal)
                ),
            ]
        );
        Assert.Equal(("Ours", 2000), (definition.Rig.Sensor.Info.Description, definition.Rig.Sensor.Modes[0].Width));
    }

    [Fact]
    public void Copies_that_match_the_runtimes_own_are_not_read_again() =>
        Assert.Same(TestRigs.Compile("ilx724ka-pi5").Rig.Sensor, Drivers.Flatbed.Definition.Rig.Sensor);
}
