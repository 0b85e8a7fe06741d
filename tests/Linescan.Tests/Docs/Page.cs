using System.Text.RegularExpressions;
using Linescan.Tests.Support;

namespace Linescan.Tests.Docs;

/// <summary>A fenced block, with the words after its opening fence as its kind.</summary>
internal sealed record CodeBlock(string Kind, string Text)
{
    /// <summary>Its lines as shell commands, without their comments.</summary>
    public IEnumerable<string> Commands =>
        Text.Split('\n').Select(line => line.Split(" #")[0].Trim()).Where(line => line.Length > 0);
}

/// <summary>A Markdown file of the checkout.</summary>
internal sealed partial class Page(string path)
{
    private readonly string _text = File.ReadAllText(Repository.PathOf(path));

    public static IEnumerable<string> All =>
        Directory
            .GetFiles(Repository.PathOf("docs"), "*.md")
            .Select(file => "docs/" + Path.GetFileName(file))
            .Append("README.md");

    public List<CodeBlock> Blocks =>
        [.. Fenced().Matches(_text).Select(block => new CodeBlock(block.Groups[1].Value, block.Groups[2].Value))];

    /// <summary>All but the blocks that start at the margin.</summary>
    public string Prose => Fenced().Replace(_text, "");

    public IEnumerable<string> Links => Link().Matches(Prose).Select(link => link.Groups[1].Value);

    /// <summary>The headings, as links name them.</summary>
    public IEnumerable<string> Anchors =>
        Heading()
            .Matches(Prose)
            .Select(heading => Punctuation().Replace(heading.Groups[1].Value.ToLowerInvariant(), "").Replace(' ', '-'));

    public string Block(string kind) => Assert.Single(Blocks, block => block.Kind == kind).Text;

    [GeneratedRegex(@"^```(.*)\n((?s).*?)^```$", RegexOptions.Multiline)]
    private static partial Regex Fenced();

    [GeneratedRegex(@"\]\((?!https?:)([^)]+)\)")]
    private static partial Regex Link();

    [GeneratedRegex("^#+ (.+)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
