using Linescan.Compiler;
using Linescan.Compiler.Definitions;
using static Linescan.Tests.Compiler.Reading.UserFiles;

namespace Linescan.Tests.Compiler.Reading;

public class ExtendsTests
{
    [Fact]
    public void A_file_named_like_a_built_in_part_corrects_one_fact_for_every_rig()
    {
        var corrected = Extending("ILX724KA", "ILX724KA.sensor.json", """ "limits": { "t8": { "min": "60 ns" } } """);
        var limits = ReadRig(Extending("ilx724ka-pi5", "my.rig.json"), corrected)
            .Sensor.Modes[0]
            .Limits.ToDictionary(limit => limit.Symbol, limit => limit.Rating);

        Assert.Equal(60e-9, limits["t8"].Min!.Value, 1e-15);

        // The datasheet's figures.
        Assert.Equal(250e-9, limits["t8"].Typ!.Value, 1e-15);
        Assert.Equal(45e-9, limits["t9"].Min!.Value, 1e-15);
        Assert.Equal(
            45e-9,
            ReadRig(Extending("ilx724ka-pi5", "my.rig.json"))
                .Sensor.Modes[0]
                .Limits.Single(limit => limit.Symbol == "t8")
                .Rating.Min!.Value,
            1e-15
        );
    }

    [Fact]
    public void A_new_source_confirms_a_fact()
    {
        Assert.Contains(ReadSensor("").Info.Unconfirmed, fact => fact.Key == "layout");
        Assert.DoesNotContain(ReadSensor(""" "layout": { "source": "datasheet" } """).Info.Unconfirmed, fact =>
            fact.Key == "layout"
        );
    }

    [Theory]
    [InlineData("", true)]
    [InlineData(""" "shutter": null, "hold": { "levels": "SHUT high", "source": "datasheet" } """, false)]
    [InlineData(
        """ "modes": { "color": { "shutter": null, "extends": null, "hold": { "levels": "SHUT high", "source": "datasheet" } } } """,
        false
    )]
    public void Null_removes_a_key_from_the_file_or_from_one_mode(string change, bool hasShutter) =>
        Assert.Equal(hasShutter, ReadSensor(change).Modes[0].Shutter is not null);

    [Fact]
    public void Changing_a_mode_keeps_what_its_own_nulls_remove()
    {
        var converter = Extending(
            "AD9826",
            "AD9826.converter.json",
            """ "modes": { "3-channel-sha": { "pixel": { "source": "assumed: a trial" } } } """
        );
        var modes = ReadRig(Extending("ilx724ka-pi5", "my.rig.json"), converter).Converter.Modes;
        Assert.Null(modes.Single(mode => mode.Name == "3-channel-sha").Sampling.Reference);
    }

    [Fact]
    public void A_mode_starts_from_the_one_it_extends_and_changes_no_other()
    {
        var modes = ReadSensor(
            """ "modes": { "a": { "layout": { "dummy": 1 } }, "b": { "extends": "A", "layout": { "black": 2 } } } """
        ).Modes;
        Assert.Equal(
            [("color", 13, 49), ("a", 1, 49), ("b", 1, 2)],
            modes.Select(mode => (mode.Name, mode.Layout.Dummy, mode.Layout.Black))
        );
    }

    [Fact]
    public void A_circle_is_reported() =>
        Assert
            .Single(Faults(Extending("b", "a.rig.json"), Extending("a", "b.rig.json")))
            .IsAt("LS1009", 1, 34, "in a circle");

    [Fact]
    public void A_chain_may_be_eight_deep()
    {
        static SourceFile[] Chain(int depth) =>
            [
                .. Enumerable
                    .Range(1, depth)
                    .Select(i => Extending(i == depth ? "74HC04" : $"b{i + 1}", $"b{i}.buffer.json")),
            ];
        Assert.Empty(Faults(Chain(8)));
        Assert.Single(Faults(Chain(9))).IsAt("LS1009", 1, 34, "more than 8 deep");
    }

    [Fact]
    public void Two_files_of_one_name_are_both_named() =>
        Assert
            .Single(
                Faults(
                    Extending("b", "a.buffer.json"),
                    Extending("74HC04", "x/b.buffer.json"),
                    Extending("74HC04", "y/B.buffer.json")
                )
            )
            .IsAt("LS1007", 1, 34, "x/b.buffer.json and y/B.buffer.json");

    private static Rig ReadRig(params SourceFile[] files) => Read((catalog, file) => catalog.Rig(file), files);

    private static Sensor ReadSensor(string change) =>
        Read((catalog, file) => catalog.Sensor(file), Changing("ILX724KA.sensor.json", change));
}
