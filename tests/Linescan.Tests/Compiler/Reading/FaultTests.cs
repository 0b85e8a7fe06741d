using Linescan.Compiler;
using static Linescan.Tests.Compiler.Reading.UserFiles;

namespace Linescan.Tests.Compiler.Reading;

public class FaultTests
{
    private const string Rig = "tcd1304-pi5.rig.json";
    private const string Sensor = "TCD1304.sensor.json";

    [Theory]
    [InlineData(Rig, """ "pixelRat": "1 MHz" """, "LS1003", 2, "Did you mean 'pixelRate'?")]
    [InlineData(Rig, """ "pixelRat": null """, "LS1003", 2, "Did you mean 'pixelRate'?")]
    [InlineData(Rig, """ "analog": { "colour": 1 } """, "LS1003", 14, "Choose from: gain, inverts, offset.")]
    [InlineData(Rig, """ "sensor": "TCD1340" """, "LS1006", 12, "Did you mean 'TCD1304'?")]
    [InlineData(Rig, """ "mode": "norml" """, "LS1006", 10, "Did you mean 'normal'?")]
    [InlineData(Rig, """ "wiring": { "sensor.IGC": {} } """, "LS1006", 14, "Did you mean 'sensor.ICG'?")]
    [InlineData(
        Rig,
        """ "wiring": { "sensor.SH": { "through": "74ACT2444" } } """,
        "LS1006",
        40,
        "Did you mean '74ACT244'?"
    )]
    [InlineData(
        Rig,
        """ "wiring": { "sensor.SH": { "gpio": null } } """,
        "LS1004",
        27,
        "'wiring.sensor.SH.gpio' is missing"
    )]
    [InlineData(Rig, """ "wiring": { "sensor.SH": { "gpio": "4..5" } } """, "LS1005", 37, "names 2 GPIO(s)")]
    [InlineData(Rig, """ "pixelRate": "1,500 kHz" """, "LS1005", 15, "a comma may be")]
    [InlineData(Rig, """ "pixelRate": 500000 """, "LS1005", 15, "has no unit")]
    [InlineData(Rig, """ "exposure": "5" """, "LS1005", 14, "has no unit")]
    [InlineData(Rig, """ "gain": "2" """, "LS1005", 10, "without quotes")]
    [InlineData(Rig, """ "gain": 1, "gain": 2 """, "LS1007", 13, "Duplicate key 'gain'")]
    [InlineData(Sensor, """ "pixel": { "steps": null, "step": "PHIM rise" } """, "LS1003", 28, "Did you mean 'steps'?")]
    [InlineData(Sensor, """ "charge": { "output": "PHIN fall" } """, "LS1006", 24, "Did you mean 'PHIM'?")]
    [InlineData(Sensor, """ "layout": { "source": "a guess" } """, "LS1005", 24, "A source starts with")]
    [InlineData(Sensor, """ "limits": { "t2": { "min": "2 us" } } """, "LS1010", 29, "minimum is above the maximum")]
    [InlineData(
        Sensor,
        """ "limits": { "t3": { "min": "1 us", "max": "0 ns" } } """,
        "LS1010",
        29,
        "minimum is above the maximum"
    )]
    [InlineData(Sensor, """ "limits": { "t2": { "max": "5" } } """, "LS1005", 29, "has no unit")]
    [InlineData(Sensor, """ "limits": { "fPHIM_low": { "max": "0 Hz" } } """, "LS1005", 36, "1 Hz or more")]
    [InlineData(
        Sensor,
        """ "groups": { "G": [] }, "charge": { "output": "G fall" } """,
        "LS1005",
        19,
        "one pin or more"
    )]
    [InlineData(Sensor, """ "groups": { "sh": "ICG" } """, "LS1007", 14, "names a pin already")]
    [InlineData(Sensor, """ "modes": { "b": { "extends": "b" } } """, "LS1006", 31, "Unknown earlier mode 'b'")]
    public void One_fault_gives_one_message_at_its_place(
        string builtIn,
        string change,
        string id,
        int column,
        string words
    ) => Assert.Single(Faults(Changing(builtIn, change))).IsAt(id, 2, column, words);

    [Fact]
    public void Independent_faults_are_all_reported_in_one_pass()
    {
        var rig = Extending(
            "tcd1304-pi5",
            "my.rig.json",
            """
            "host": "pi6-pio",
            "exposure": "5",
            "gian": 2,
            "wiring": { "converter.CZ": { "gpio": 5 }, "converter.CS": { "gpio": true } },
            "sensor": "mine"
            """
        );
        var sensor = Extending("TCD1304", "mine.sensor.json", "\"layout\": { \"dummy\": -1, \"blak\": 2 }");
        Assert.Equal(
            [
                "mine.sensor.json 2,22 LS1005",
                "mine.sensor.json 2,26 LS1003",
                "my.rig.json 2,9 LS1006",
                "my.rig.json 3,13 LS1005",
                "my.rig.json 4,1 LS1003",
                "my.rig.json 5,13 LS1006",
                "my.rig.json 5,70 LS1005",
            ],
            Faults(rig, sensor)
                .Select(fault => $"{fault.File} {fault.Line},{fault.Column} {fault.Rule.Id}")
                .Order(StringComparer.Ordinal)
        );
    }

    [Theory]
    [InlineData("""{ "formatVersion": 2, "newKey": 1 }""", "LS1008", 20, "Update Linescan")]
    [InlineData("""{ "formatVersion": 0 }""", "LS1005", 20, "outside the range")]
    [InlineData("""{ "sensor": "TCD1304" }""", "LS1004", 1, "'formatVersion' is missing")]
    [InlineData("[]", "LS1005", 1, "an object in braces")]
    public void A_file_of_no_known_version_is_read_no_further(string text, string id, int column, string words) =>
        Assert.Single(Faults(new SourceFile("my.rig.json", text))).IsAt(id, 1, column, words);

    [Theory]
    [InlineData(Sensor, """ "modes": { @ } """, "\"m#\": {}", 31, 11)]
    [InlineData(Sensor, """ "pins": { @ } """, "\"P#\": { \"kind\": \"other\", \"source\": \"datasheet\" }", 42, 10)]
    [InlineData(
        Sensor,
        """ "transfer": { "steps": ["ICG fall", "SH rise", "SH fall", "ICG rise", @] } """,
        "\"none\"",
        20,
        25
    )]
    [InlineData(Sensor, """ "groups": { "G": "@" } """, "SH", 64, 19)]
    [InlineData(Rig, """ "wiring": { "sensor.SH": { "through": [@] } } """, "\"74ACT244\"", 4, 40)]
    public void A_count_is_accepted_up_to_the_stated_limit(
        string builtIn,
        string change,
        string entry,
        int room,
        int column
    )
    {
        SourceFile With(int count) =>
            Changing(
                builtIn,
                change.Replace(
                    "@",
                    string.Join(", ", Enumerable.Range(0, count).Select(i => entry.Replace("#", $"{i}")))
                )
            );
        Assert.Empty(Faults(With(room)));
        Assert.Single(Faults(With(room + 1))).IsAt("LS1009", 2, column, "");
    }

    [Fact]
    public void Groups_cannot_multiply_a_limit_past_256_pairs()
    {
        // Three pins to two make six pairs, and 43 times six is 258.
        var pairs = string.Join(", ", Enumerable.Repeat("A rise -> B fall", 43));
        var file = Changing(
            Sensor,
            $$"""
            "groups": { "A": "SH, ICG, PHIM", "B": "SH, ICG" },
            "limits": { "t1": { "between": "{{pairs}}" } }
            """
        );
        Assert.Single(Faults(file)).IsAt("LS1009", 3, 32, "256 pairs");
    }
}
