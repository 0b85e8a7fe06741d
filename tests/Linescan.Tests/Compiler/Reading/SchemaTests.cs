using System.Text.Json;
using Json.Schema;
using Linescan.Compiler;
using Linescan.Compiler.Reading;
using static Linescan.Tests.Compiler.Reading.UserFiles;

namespace Linescan.Tests.Compiler.Reading;

[Collection(nameof(Schemas))]
public class SchemaTests
{
    public static TheoryData<string> BuiltInFiles => [.. DefinitionFiles.BuiltIn.Select(file => file.Path)];

    [Theory]
    [MemberData(nameof(BuiltInFiles))]
    public void A_built_in_definition_validates_and_reads_with_no_diagnostic(string path)
    {
        // A copy, so that it is read anew.
        var file = DefinitionFiles.BuiltIn.Single(candidate => candidate.Path == path) with { };
        Assert.True(Schemas.Accept(file));
        Assert.Empty(Faults(file));
    }

    [Fact]
    public void Each_schema_is_valid_draft_7() =>
        Assert.All(Schemas.Trees.Values, tree =>
            Assert.True(MetaSchemas.Draft7.Evaluate(JsonSerializer.SerializeToElement(tree)).IsValid)
        );

    [Fact]
    public void Every_key_has_a_description() =>
        Assert.All(Schemas.Objects.SelectMany(schema => schema["properties"]!.AsObject()), key =>
            Assert.Contains(Schemas.Expand(key.Value!), schema => schema["description"] is not null)
        );

    [Theory]
    [InlineData("sensor", "properties")]
    [InlineData("converter", "properties")]
    [InlineData("host", "properties")]
    [InlineData("buffer", "definitions")]
    public void Built_in_parts_are_offered_for_completion(string kind, string placeInRig)
    {
        var names = BuiltIn.Names(Enum.Parse<DefinitionKind>(kind, ignoreCase: true)).ToHashSet();
        Assert.Equal(
            names,
            Schemas.Trees["rig.schema.json"][placeInRig]![kind]!["examples"]!.AsArray().GetValues<string>().ToHashSet()
        );
        Assert.Equal(
            names,
            Schemas.Trees[kind + ".schema.json"]["properties"]!["extends"]!["examples"]!
                .AsArray()
                .GetValues<string>()
                .ToHashSet()
        );
    }

    [Theory]
    [InlineData(
        "ILX724KA.sensor.json",
        """ "limits": { "t8": { "min": "(60ns)", "typ": null }, "tSHUT": null, "t2": { "max": "6 * pixel + 1 US" } } """
    )]
    [InlineData(
        "ILX724KA.sensor.json",
        """ "modes": { "short": { "extends": "color", "layout": { "leastPixels": null }, "otherFigures": null } } """
    )]
    [InlineData(
        "ILX724KA.sensor.json",
        """ "outputs": { "vout_r": { "channel": "RED", "source": "Datasheet, page 3" } } """
    )]
    [InlineData(
        "AD9826.converter.json",
        """ "control": { "registers": { "redGain": { "powerOn": "0x01" } }, "offset": null } """
    )]
    [InlineData("74HC04.buffer.json", """ "outputResistance": { "max": "0.2 kohm" } """)]
    [InlineData("pi5-pio.host.json", """ "header": { "gpios": { "2": { "duty": null }, "27": null } } """)]
    [InlineData(
        "ilx724ka-pi5.rig.json",
        """ "pixelRate": "MAX", "exposure": { "all": "5 μs", "red": null }, "wiring": { "sensor.SHUT_R": { "gpio": null, "through": null, "tied": "High" } } """
    )]
    public void Schema_and_reader_both_accept_a_patch(string builtIn, string change)
    {
        Assert.True(Schemas.Accept(Changing(builtIn, change)));
        Assert.Empty(Faults(Changing(builtIn, change)));
    }

    [Fact]
    public void A_part_of_the_users_own_is_not_forbidden() =>
        Assert.True(
            Schemas.Accept(
                Extending(
                    "mine",
                    "my.rig.json",
                    """ "sensor": "a", "converter": "b", "host": "c", "wiring": { "sensor.X": { "through": ["d"] } } """
                )
            )
        );

    [Theory]
    [InlineData("ILX724KA.sensor.json", """ "limit": {} """)]
    [InlineData("ILX724KA.sensor.json", """ "limits": { "t8": { "min": "60" } } """)]
    [InlineData("ILX724KA.sensor.json", """ "limits": { "t8": { "max": "t9 - 5" } } """)]
    [InlineData("ILX724KA.sensor.json", """ "modes": { "color": { "layout": { "dumy": 1 } } } """)]
    [InlineData("ILX724KA.sensor.json", """ "modes": { "color": { "pins": {} } } """)]
    [InlineData("ILX724KA.sensor.json", """ "figures": { "noise": { "typ": "3 ns" } } """)]
    [InlineData("ILX724KA.sensor.json", """ "pins": { "RS": { "kind": "clocks" } } """)]
    [InlineData("AD9826.converter.json", """ "codes": { "bits": 24 } """)]
    [InlineData("AD9826.converter.json", """ "codes": { "highest": 4 } """)]
    [InlineData("74HC04.buffer.json", """ "delay": { "source": "a guess" } """)]
    [InlineData("pi5-pio.host.json", """ "header": { "gpios": { "32": { "pin": 1 } } } """)]
    [InlineData("ilx724ka-pi5.rig.json", """ "pixelRate": "1,500 kHz" """)]
    [InlineData("ilx724ka-pi5.rig.json", """ "exposure": { "red": 5 } """)]
    [InlineData("ilx724ka-pi5.rig.json", """ "wiring": { "RS": { "gpio": 5 } } """)]
    public void Schema_and_reader_both_reject_a_wrong_file(string builtIn, string change)
    {
        Assert.False(Schemas.Accept(Changing(builtIn, change)));
        Assert.NotEmpty(Faults(Changing(builtIn, change)));
    }

    [Theory]
    [InlineData("""{ "formatVersion": 1 }""")]
    [InlineData("""{ "extends": "a" }""")]
    [InlineData("""{ "formatVersion": 2, "extends": "a" }""")]
    public void A_file_needs_version_1_and_either_a_parent_or_a_body(string text) =>
        Assert.All(Enum.GetValues<DefinitionKind>(), kind =>
            Assert.False(Schemas.Accept(new SourceFile("my" + kind.Suffix(), text)))
        );
}
