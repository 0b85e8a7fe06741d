using System.Globalization;
using System.Text;
using System.Text.Json;
using Linescan.Tests.Support;
using Microsoft.CodeAnalysis;

namespace Linescan.Tests.Generators;

/// <summary>Faults that other generators have shipped.</summary>
public class GeneratorFaultTests
{
    private static readonly string Flatbed = TestRigs.Extending("ilx724ka-pi5", "\"exposure\": \"2.5 ms\"");

    [Fact]
    public void Two_files_of_one_name_in_different_folders_give_two_drivers()
    {
        var run = GeneratorRun.Of(
            "class User { int Both => Linescan.Drivers.Left.Scanner.PixelsPerLine + Linescan.Drivers.Right.Scanner.PixelsPerLine; }",
            ("/p/left/scanner.rig.json", Flatbed),
            ("/p/right/Scanner.rig.json", Flatbed)
        );
        Assert.Empty(run.Errors.Concat(run.CompilerComplaints));
    }

    [Fact]
    public void Two_names_that_give_one_class_are_reported()
    {
        var run = GeneratorRun.Of("", ("/p/my-scanner.rig.json", Flatbed), ("/p/my scanner.rig.json", Flatbed));
        Assert.Contains(
            "both give a type named MyScanner",
            Assert.Single(run.Errors).GetMessage(CultureInfo.InvariantCulture),
            StringComparison.Ordinal
        );
        Assert.Empty(run.CompilerComplaints);
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("sv-SE")]
    public void The_output_is_the_same_in_every_locale(string culture)
    {
        static string Generate(CultureInfo culture)
        {
            var before = CultureInfo.CurrentCulture;
            CultureInfo.CurrentCulture = culture;
            try
            {
                var run = GeneratorRun.Of(
                    "",
                    (
                        "/p/inline.rig.json",
                        TestRigs.Extending(
                            "tcd2916bfg-pi5",
                            "\"offset\": \"-1.5 mV\", \"gain\": 1.5, \"pixelRate\": \"1.7 MHz\""
                        )
                    )
                );
                return string.Concat(
                    run.Result.GeneratedSources.Select(source => source.HintName + source.SourceText)
                        .Concat(run.Diagnostics.Select(item => item.GetMessage(culture)))
                );
            }
            finally
            {
                CultureInfo.CurrentCulture = before;
            }
        }

        Assert.Equal(Generate(CultureInfo.InvariantCulture), Generate(new CultureInfo(culture)));
    }

    [Fact]
    public void Keywords_digits_and_greek_letters_make_good_names()
    {
        const string Pin = """{ "kind": "video", "number": 30, "source": "datasheet" }""";
        string sensor = TestRigs.Extending(
            "ILX724KA",
            $$""" "pins": { "class": {{Pin}}, "φ1": {{Pin}}, "Pins": {{Pin}}, "ToString": {{Pin}} }, "modes": { "class": {}, "default": {}, "600dpi": {}, "φ1": {}, "a-b": {}, "a b": {} } """
        );
        var run = GeneratorRun.Of(
            "using Linescan.Drivers; class User { object All => (_2024Mode.Class, _2024Mode.Default, "
                + "_2024Mode._600dpi, _2024Mode.Φ1, _2024Mode.AB_2, _2024.Pins.Φ1, OpenRig.PixelsPerLine); }",
            ("/p/2024.sensor.json", sensor),
            ("/p/open.rig.json", TestRigs.Extending("ilx724ka-pi5", "\"sensor\": \"2024\""))
        );
        Assert.Empty(run.Errors.Concat(run.CompilerComplaints));
    }

    [Fact]
    public void Users_text_stays_text()
    {
        string text = JsonSerializer.Serialize("\" */ </summary> & \n\r\u2028 \u0085 class Injected { } \\ \u0000 {0}");
        var run = GeneratorRun.Of(
            "",
            (
                "/p/Odd.sensor.json",
                TestRigs.Extending(
                    "ILX724KA",
                    $$""" "description": {{text}}, "pins": { "RS": { "description": {{text}} } }, "limits": { "t8": { "description": {{text}} } }, "modes": { {{text}}: { "description": {{text}} } } """
                )
            ),
            (
                "/p/odd\nname.rig.json",
                TestRigs.Extending("ilx724ka-pi5", $"\"sensor\": \"Odd\", \"description\": {text}, \"mode\": {text}")
            )
        );
        Assert.Empty(run.Errors.Concat(run.CompilerComplaints));
        Assert.Empty(run.Output.GetSymbolsWithName("Injected"));
        Assert.Contains(
            "&lt;/summary&gt; &amp;",
            run.Output.GetTypeByMetadataName("Linescan.Drivers.OddName")!.GetDocumentationCommentXml(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_message_names_its_file_and_key_in_case_the_ide_drops_the_place()
    {
        string message = Assert
            .Single(
                GeneratorRun
                    .Of("", ("/p/mine.rig.json", TestRigs.Extending("ilx724ka-pi5", "\"pixelRate\": \"9 MHz\"")))
                    .Errors
            )
            .GetMessage(CultureInfo.InvariantCulture);
        Assert.StartsWith("pixelRate: ", message, StringComparison.Ordinal);
        Assert.EndsWith("[mine.rig.json]", message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_byte_order_mark_and_unmarked_utf16_change_nothing()
    {
        string Generate(string json) => GeneratorRun.Of("", ("/p/mine.rig.json", json)).Source("Mine");
        Assert.Equal(Generate(Flatbed), Generate("\uFEFF" + Flatbed));
        Assert.Equal(Generate(Flatbed), Generate(Encoding.UTF8.GetString(Encoding.Unicode.GetBytes(Flatbed))));
    }

    [Fact]
    public void A_fault_in_a_part_is_reported_once_in_the_parts_file()
    {
        var run = GeneratorRun.Of(
            "",
            ("/p/Mine.sensor.json", TestRigs.Extending("ILX511", "\"layout\": { \"blak\": 3 }")),
            ("/p/a.rig.json", TestRigs.Extending("ilx511-pi5", "\"sensor\": \"Mine\""))
        );
        Assert.Equal(
            ("LS1003", "/p/Mine.sensor.json"),
            (Assert.Single(run.Errors).Id, run.Errors.Single().Location.GetLineSpan().Path)
        );
    }

    [Fact]
    public void Namespace_and_visibility_can_be_set_and_the_classes_are_partial()
    {
        var run = GeneratorRun.Of(
            "namespace My.@event { partial class Mine { int Twice => 2 * PixelsPerLine; "
                + "} partial class MineLine { int First => Red[0]; } static partial class ILX724KA { } }",
            new() { ["LinescanNamespace"] = "My.event", ["LinescanVisibility"] = "Internal" },
            [("/p/mine.rig.json", Flatbed)]
        );
        Assert.Empty(run.Errors.Concat(run.CompilerComplaints));
        Assert.Equal(Accessibility.Internal, run.Output.GetTypeByMetadataName("My.event.Mine")!.DeclaredAccessibility);
    }

    [Theory]
    [InlineData("")]
    [InlineData("[1, 2")]
    [InlineData("""{ "formatVersion": 1, "extends": "ilx724ka-pi5", "pixelRate": "1,500 kHz" }""")]
    [InlineData("""{ "formatVersion": 1, "extends": "ilx724ka-pi5", "pixelRate": 5 }""")]
    [InlineData("""{ "formatVersion": 1, "extends": "ilx724ka-pi5", "mode": "color", "Mode": "color" }""")]
    [InlineData(
        "{ \"FORMATVERSION\": 1, // why\r\n\"extends\": \"ILX724KA-PI5\", \"pixelRate\": \"3000 khz\", \"exposure\": \"1500μs\", }"
    )]
    public void The_tool_and_the_generator_say_the_same(string json)
    {
        using var folder = new TemporaryFolder();
        string path = folder.Write("mine.rig.json", json);
        var fromTool = ToolRun.Of("check", path, "--json").Json["diagnostics"]!
            .AsArray()
            .Select(item => $"{item!["id"]} {item["line"]},{item["column"]} {item["message"]} [mine.rig.json]");
        var fromGenerator = GeneratorRun
            .Of("", (path, json))
            .Diagnostics.Select(item => (item, Start: item.Location.GetLineSpan().StartLinePosition))
            .Select(found =>
                $"{found.item.Id} {found.Start.Line + 1},{found.Start.Character + 1} {found.item.GetMessage(CultureInfo.InvariantCulture)}"
            );
        Assert.NotEmpty(fromTool);
        Assert.Equal(fromTool.Order(), fromGenerator.Order());
    }
}
