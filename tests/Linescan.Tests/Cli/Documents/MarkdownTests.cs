using System.Net;
using System.Text.RegularExpressions;
using Linescan.Tests.Support;
using Markdig;

namespace Linescan.Tests.Cli.Documents;

/// <summary>Markdig is the outside reader, with the extensions that GitHub has.</summary>
public partial class MarkdownTests
{
    private static readonly MarkdownPipeline Reader = new MarkdownPipelineBuilder()
        .UsePipeTables()
        .UseEmphasisExtras(Markdig.Extensions.EmphasisExtras.EmphasisExtraOptions.Strikethrough)
        .UseAutoLinks()
        .UseMathematics()
        .UseTaskLists()
        .UseFootnotes()
        .UseEmojiAndSmiley(enableSmileys: false)
        .Build();

    private static readonly string[] Pieces =
    [
        "_",
        "__",
        "~~",
        "*",
        "**",
        "`",
        "```",
        "\\",
        "|",
        "#",
        "# ",
        "<b>",
        "</b>",
        "<!--",
        ">",
        "&amp;",
        "[",
        "]",
        "(u)",
        "![",
        "[^1]",
        "- ",
        "+ ",
        "1. ",
        "2) ",
        "---",
        "===",
        "$",
        ":smile:",
        "http://a.example",
        "www.a.example",
        "a@b.example",
        "a",
        "t_1",
        " ",
        "    ",
    ];

    [Fact]
    public void Any_text_reads_as_itself_in_a_heading_a_paragraph_and_a_cell()
    {
        var random = new Random(1);
        for (int round = 0; round < 3000; round++)
        {
            string text = string.Concat(random.GetItems(Pieces, random.Next(1, 7)));
            if (!string.IsNullOrWhiteSpace(text))
            {
                var page = new Linescan.Cli.Documents.Markdown();
                page.Heading(1, text);
                page.Paragraph(text);
                page.Table(
                    ["head"],
                    [
                        [text],
                    ]
                );
                string html = Markdown.ToHtml(page.ToString(), Reader);
                string plain = text.Trim();
                Assert.Equal(["h1 " + plain, "p " + plain, "td " + plain], PlainElements(html));
            }
        }
    }

    [Fact]
    public void A_parts_description_stays_text()
    {
        using var folder = new TemporaryFolder();
        string file = folder.Write(
            "Own.sensor.json",
            """{ "formatVersion": 1, "extends": "TCD1304", "description": "1. _my_ ~~old~~ <i>part</i>" }"""
        );
        Assert.Contains(
            "p 1. _my_ ~~old~~ <i>part</i>.",
            PlainElements(Markdown.ToHtml(ToolRun.Of("describe", file).Output, Reader))
        );
    }

    private static List<string> PlainElements(string html) =>
        [
            .. PlainElement()
                .Matches(html)
                .Select(match => $"{match.Groups[1].Value} {WebUtility.HtmlDecode(match.Groups[2].Value)}"),
        ];

    [GeneratedRegex(@"<(h1|p|td)>([^<]*)</\1>")]
    private static partial Regex PlainElement();
}
