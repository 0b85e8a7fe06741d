using System.Text;
using System.Text.RegularExpressions;
using Linescan.Tests.Support;

namespace Linescan.Tests.Snapshots;

/// <summary>
/// What the compiler makes and says, kept as files for a reviewer. They show change, not correctness.
/// To accept a change, rename the .received file to .verified.
/// </summary>
public partial class SnapshotTests
{
    private const string Motor = """
        "motor": {
          "step": 12, "direction": 13, "stepsPerLine": 4,
          "startRate": "500 Hz", "maxRate": "3 kHz", "acceleration": 40000, "travel": 2000
        }
        """;

    private const string Trigger = """ "trigger": { "gpio": 12, "maxRate": "200 Hz" } """;
    private const string OnGpio = """ "host": "gpio", "pixelRate": "max" """;

    private static readonly Dictionary<string, (string Rig, string Changes)> Variants = new()
    {
        ["long-exposure"] = ("ilx724ka-pi5", """ "exposure": "70 ms" """),
        ["held-shutter"] = (
            "ilx724ka-pi5",
            """ "exposure": { "red": "500 us", "green": "300 us", "blue": "200 us" } """
        ),
        ["pulsed-shutter"] = ("tcd1304-pi5", """ "exposure": "30 us" """),
        ["long-passes"] = ("tcd2964bfg-pi5", """ "exposure": "40 ms" """),
        ["motor"] = ("ilx724ka-pi5", $""" "exposure": "2 ms", {Motor} """),
        ["trigger"] = ("ilx511-pi5", Trigger),
        ["triggered-shutter"] = (
            "tcd1304-pi5",
            """ "exposure": "30 us", "pixelRate": "max", "trigger": { "gpio": 12, "maxRate": "50 Hz" } """
        ),
        ["spi-shutter"] = ("tcd1304-pi4", """ "exposure": "20 us" """),
        ["spi-long-exposure"] = ("ilx511-pi4", """ "exposure": "200 ms" """),
        ["gpio"] = ("ilx511-pi5", OnGpio),
        ["gpio-colour"] = ("ilx724ka-pi5", OnGpio),
    };

    private static readonly Dictionary<string, (string Rig, string Changes)> Faults = new()
    {
        ["too-fast-for-the-sensor"] = ("ilx724ka-pi5", """ "pixelRate": "8 MHz" """),
        ["too-fast-for-the-link"] = ("tcd2723bfg-pi5", """ "pixelRate": "5 MHz" """),
        ["too-fast-for-the-buffers"] = ("upd3734a-pi5", """ "mode": "sample-and-hold", "pixelRate": "4.9 MHz" """),
        ["too-fast-for-spi"] = ("tcd1304-pi4", """ "pixelRate": "500 kHz" """),
        ["too-fast-for-gpio"] = ("ilx511-pi5", """ "host": "gpio" """),
        ["too-slow"] = ("tcd1304-pi5", """ "pixelRate": "10 kHz" """),
        ["too-short-an-exposure"] = ("tcd2916bfg-pi5", """ "exposure": "10 us" """),
        ["too-short-for-spi"] = ("s11639-pi4", """ "exposure": "1 us" """),
        ["too-fast-a-motor"] = ("ilx724ka-pi5", Motor),
        ["too-fast-a-trigger"] = ("ilx511-pi5", """ "trigger": { "gpio": 12, "maxRate": "2 kHz" } """),
        ["trigger-on-spi"] = ("ilx511-pi4", Trigger),
        ["trigger-on-gpio"] = ("ilx511-pi5", $"{OnGpio}, {Trigger}"),
        ["gpios-on-spi"] = ("tcd1304-pi5", """ "host": "pi4-spi" """),
        ["latch-on-pio"] = ("tcd1304-pi4", """ "host": "pi5-pio" """),
        ["latch-on-gpio"] = ("tcd1304-pi4", """ "host": "gpio" """),
        ["resting-clocks"] = ("ilx511-pi5", $"""{OnGpio}, "exposure": "9 s" """),
    };

    public static TheoryData<string> VariantNames => [.. Variants.Keys];

    [Theory]
    [MemberData(nameof(TestRigs.EveryMode), MemberType = typeof(TestRigs))]
    public Task Each_built_in_mode_compiles_as_before(string rig, string mode) =>
        Match("Modes", $"{rig}.{mode}", AllMadeOf(rig, $"\"mode\": \"{mode}\""));

    [Theory]
    [MemberData(nameof(VariantNames))]
    public Task Each_kind_of_line_compiles_as_before(string name) =>
        Match("Variants", name, AllMadeOf(Variants[name].Rig, Variants[name].Changes));

    [Fact]
    public Task Each_faulty_rig_is_told_the_same()
    {
        var text = new StringBuilder();
        foreach (var (name, (rig, changes)) in Faults)
        {
            text.Append("## ").AppendLine(name).AppendJoin('\n', TestRigs.Diagnose(rig, changes)).Append("\n\n");
        }

        return Match("Faults", "rigs", text.ToString());
    }

    [Fact]
    public Task Each_example_in_the_manual_is_told_the_same()
    {
        string page = File.ReadAllText(Repository.PathOf("docs/diagnostics.md")).ReplaceLineEndings("\n");
        var text = new StringBuilder();
        foreach (string section in page.Split("\n## ").Where(section => JsonBlock().IsMatch(section)))
        {
            var files = JsonBlock()
                .Matches(section)
                .Select(block =>
                    (
                        block.Groups["name"].Success ? block.Groups["name"].Value : "example.rig.json",
                        block.Groups["text"].Value
                    )
                );
            var said = GeneratorRun.Of("", [.. files]).Diagnostics.Where(diagnostic => diagnostic.Id != "LS4001");
            text.Append("## ").AppendLine(section.Split('\n')[0]).AppendJoin('\n', said).Append("\n\n");
        }

        return Match("Faults", "manual", text.ToString());
    }

    private static string AllMadeOf(string rig, string changes)
    {
        var compiled = TestRigs.Compile(rig, changes);
        string driver = GeneratorRun
            .Of("", ("/project/scanner.rig.json", TestRigs.Extending(rig, changes)))
            .Source("Scanner");
        string[] parts =
        [
            "## Summary",
            .. compiled.Summary().Select(row => $"{row.Name}: {row.Value}"),
            "\n## Diagnostics",
            .. TestRigs.Diagnose(rig, changes).Select(diagnostic => diagnostic.ToString()),
            "\n## Listing",
            compiled.Listing(),
            "## Driver",
            EmbeddedJson().Replace(driver, " ...;\n"),
        ];
        return string.Join('\n', parts);
    }

    private static Task Match(string folder, string name, string text) =>
        Verifier.Verify(text).UseDirectory(folder).UseFileName(name).DisableDiff();

    [GeneratedRegex(@"```json\n(?:// (?<name>\S+\.json)\n)?(?<text>.*?)```", RegexOptions.Singleline)]
    private static partial Regex JsonBlock();

    // The definitions that a driver carries are in the repository already.
    [GeneratedRegex(@"(?<=RigDefinition Definition \{ get; \} =).*?;\n(?=\n)", RegexOptions.Singleline)]
    private static partial Regex EmbeddedJson();
}
