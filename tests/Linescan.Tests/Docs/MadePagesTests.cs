using System.Text.RegularExpressions;
using Linescan.Compiler.Reading;
using Linescan.Tests.Support;

namespace Linescan.Tests.Docs;

/// <summary>Where one of these fails, run docs/update.</summary>
public partial class MadePagesTests
{
    [Fact]
    public void Each_sensors_page_is_its_definition() =>
        Assert.All(BuiltIn.Names(DefinitionKind.Sensor), name =>
            AssertCurrent($"docs/sensors/{name}.md", "describe", name)
        );

    [Fact]
    public void The_table_of_rates_is_the_tools() => AssertCurrent("docs/rates.md", "rates");

    [Fact]
    public void A_page_lists_what_is_unconfirmed_and_shows_an_unknown_pin_as_unknown()
    {
        string page = ToolRun.Of("describe", "upd3734a").Output;
        Assert.Contains("| VOD | unknown |", page, StringComparison.Ordinal);
        Assert.Contains("| layout | assumed: ", page, StringComparison.Ordinal);
        Assert.Contains("| 650 ns | 1 µs | (2 µs) |", page, StringComparison.Ordinal);
    }

    [Fact]
    public void The_guide_quotes_a_definition_that_works()
    {
        string definition = File.ReadAllText(Repository.PathOf("samples/OwnSensor/TCD1254GFG.sensor.json"));
        var quoted = JsonBlock()
            .Matches(File.ReadAllText(Repository.PathOf("docs/new-sensor.md")))
            .SelectMany(block => block.Groups[1].Value.Trim().Split('\n'))
            .ToList();
        Assert.True(quoted.Count > 5);
        Assert.All(quoted, line => Assert.Contains(line, definition, StringComparison.Ordinal));
        using var folder = new TemporaryFolder();
        Assert.Equal(
            0,
            ToolRun
                .Of(
                    "scan",
                    Repository.PathOf("samples/OwnSensor/gauge.rig.json"),
                    "--simulate",
                    "--lines",
                    "5",
                    "-o",
                    folder.PathOf("gauge.png")
                )
                .Status
        );
    }

    private static void AssertCurrent(string page, params string[] arguments) =>
        Assert.Equal(File.ReadAllText(Repository.PathOf(page)), ToolRun.Of(arguments).Output);

    [GeneratedRegex("```json\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex JsonBlock();
}
