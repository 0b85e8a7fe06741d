using System.Text.Json;
using Linescan.Compiler;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Json;

namespace Linescan.Tests.Compiler.Json;

public class JsonParserTests
{
    [Theory]
    [InlineData("", 1, 1, "found the end of the file")]
    [InlineData("{\n  \"a\": 1\n  \"b\": 2\n}", 3, 3, "expected ',' or '}'")]
    [InlineData("{\r\n  \"a\" 1\r\n}", 2, 7, "expected ':'")]
    [InlineData("{\r  a: 1\r}", 2, 3, "a key in double quotes")]
    [InlineData("{ \"a\": \"open\n}", 1, 13, "closing double quote")]
    [InlineData("{ \"a\": 5MHz }", 1, 8, "quantities go in double quotes")]
    [InlineData("{ \"a\": \"C:\\x\" }", 1, 12, "an escape")]
    [InlineData("\"\u0095\\\u0083\"", 1, 4, "save the file as UTF-8")]
    [InlineData("[1,,2]", 1, 4, "a value")]
    [InlineData("{}\n/* open", 2, 1, "never closed")]
    [InlineData("{} {}", 1, 4, "expected the end of the file")]
    public void Broken_JSON_is_reported_where_it_breaks(string text, int line, int column, string cause)
    {
        var fault = Assert.Single(Parse(text).Faults);
        Assert.Equal(("LS1001", line, column), (fault.Rule.Id, fault.Line, fault.Column));
        Assert.Contains(cause, fault.Message);
    }

    [Theory]
    [InlineData("rate")]
    [InlineData("RATE")]
    [InlineData("rate ")]
    public void A_duplicate_key_names_the_line_of_the_first(string second)
    {
        var fault = Assert.Single(Parse($"{{\n \"rate\": 1,\n \"{second}\": 2\n}}").Faults);
        Assert.Equal(("LS1007", 3, 2), (fault.Rule.Id, fault.Line, fault.Column));
        Assert.Contains("line 2", fault.Message);
    }

    [Fact]
    public void Size_nesting_and_count_are_accepted_up_to_the_stated_limit()
    {
        static void LimitIs(int most, Func<int, string> make, int column)
        {
            Assert.Empty(Parse(make(most)).Faults);
            var fault = Assert.Single(Parse(make(most + 1)).Faults);
            Assert.Equal(("LS1009", 1, column), (fault.Rule.Id, fault.Line, fault.Column));
        }

        LimitIs(1_048_576, length => "{}".PadRight(length), column: 1);
        LimitIs(32, depth => new string('[', depth) + "0" + new string(']', depth), column: 34);
        LimitIs(256, count => $"[{string.Join(',', Enumerable.Repeat(0, count))}]", column: 514);
    }

    [Fact]
    public async Task Mutated_text_gives_one_fault_or_what_System_Text_Json_reads()
    {
        const string Sample =
            """{ "a": [1, -2.5e3, true, null,], /* b */ "c": { "d": "\u00B5s\n\"\\" }, "e": [[], {}] } // f""";
        var (random, compared) = (new Random(1), 0);
        await Task.Run(() =>
            {
                for (var i = 0; i < 5000; i++)
                {
                    var text = TextMutator.Mutate(Sample, random);
                    var (node, faults) = Parse(text);
                    Assert.True(faults.Count == (node is null ? 1 : 0), text);
                    if (Outside(text) is { } expected && faults is not [{ Rule.Id: "LS1007" }])
                    {
                        Assert.Equal(expected, node is null ? text : Flatten(node));
                        compared++;
                    }
                }
            })
            .WaitAsync(TimeSpan.FromMinutes(5));
        Assert.InRange(compared, 100, 4900);
    }

    private static (JsonNode? Node, IReadOnlyList<Diagnostic> Faults) Parse(string text)
    {
        var diagnostics = new DiagnosticBag();
        return (JsonParser.Parse(new SourceFile("a.json", text), diagnostics), diagnostics.Items);
    }

    private static string? Outside(string text)
    {
        try
        {
            using var document = JsonDocument.Parse(
                text,
                new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true }
            );
            return Flatten(document.RootElement);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private static string Flatten(JsonElement element) =>
        element.ValueKind switch
        {
            JsonValueKind.Object =>
                $"{{{string.Join(',', element.EnumerateObject().Select(member => $"{member.Name.Trim()}:{Flatten(member.Value)}"))}}}",
            JsonValueKind.Array => $"[{string.Join(',', element.EnumerateArray().Select(Flatten))}]",
            JsonValueKind.String => $"'{element.GetString()}'",
            _ => element.GetRawText(),
        };

    private static string Flatten(JsonNode node) =>
        node.Kind switch
        {
            JsonKind.Object =>
                $"{{{string.Join(',', node.Members.Select(member => $"{member.Key}:{Flatten(member.Value)}"))}}}",
            JsonKind.Array => $"[{string.Join(',', node.Items.Select(Flatten))}]",
            JsonKind.String => $"'{node.Text}'",
            _ => node.Text,
        };
}
