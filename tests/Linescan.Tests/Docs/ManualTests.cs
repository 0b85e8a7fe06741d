using System.Text.RegularExpressions;
using Linescan.Tests.Support;

namespace Linescan.Tests.Docs;

/// <summary>
/// tests/packages follows the getting-started page, and refuses a block of a kind that it does not know. It leaves
/// those of the kind "sh server" to this class.
/// </summary>
public partial class ManualTests
{
    public static TheoryData<string> Pages => [.. Page.All];

    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/getting-started.md")]
    public void No_code_stands_where_the_tests_would_miss_it(string page) =>
        Assert.DoesNotMatch(StrayCode(), new Page(page).Prose);

    [Fact]
    public void The_tool_accepts_each_command_that_starts_a_server()
    {
        var guide = new Page("docs/getting-started.md").Blocks;
        var commands = guide.Where(block => block.Kind == "sh server").SelectMany(block => block.Commands).ToList();
        Assert.NotEmpty(commands);
        Assert.All(commands, command =>
        {
            Assert.True(Parses(command), command);

            // The rig is one that tests/packages has used.
            Assert.Contains(guide, block =>
                block.Kind == "sh" && block.Commands.Any(other => other.Split(' ').Contains(command.Split(' ')[2]))
            );
        });
    }

    [Theory]
    [InlineData("linescan scan a.rig.json --simulate -o a.png", true)]
    [InlineData("linescan scan a.rig.json --lines 5 --simulat -o a.png", false)]
    [InlineData("linescan scan a.rig.json --lines many -o a.png", false)]
    [InlineData("linescan scan a.rig.json", false)]
    [InlineData("linescan skan a.rig.json -o a.png", false)]
    [InlineData("dotnet scan a.rig.json -o a.png", false)]
    public void A_wrong_command_is_told_from_a_right_one(string command, bool isRight) =>
        Assert.Equal(isRight, Parses(command));

    [Theory]
    [MemberData(nameof(Pages))]
    public void Each_link_leads_somewhere(string page) => Assert.All(new Page(page).Links, link =>
        {
            string[] parts = link.Split('#');
            string target = parts[0].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, parts[0]);
            Assert.True(Path.Exists(Repository.PathOf(target)), link);
            Assert.All(parts[1..], anchor => Assert.Contains(anchor, new Page(target).Anchors));
        });

    // An option without its value keeps the command from running. The parser names every fault, so that must be the
    // only one.
    private static bool Parses(string command) =>
        command.Split(' ') is ["linescan", var name, .. var rest]
        && ToolRun.Of([name, .. rest, "--mode"]).Log.TrimEnd()
            == ToolRun
                .Of("check", "any", "--mode")
                .Log.TrimEnd()
                .Replace("linescan check", $"linescan {name}", StringComparison.Ordinal);

    // Another kind of fence, an indented block, or a command within a sentence.
    [GeneratedRegex(@"```|~~~|<pre|^( {4}|\t)|`(linescan|dotnet|sudo) ", RegexOptions.Multiline)]
    private static partial Regex StrayCode();
}
