using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Linescan.Tests.Compiler.Reading;

/// <summary>
/// Changes a definition so that it stays JSON, which takes a fault past the parser and into the readers.
/// </summary>
internal sealed partial class DefinitionMutator(Random random)
{
    private static readonly string[] Awkward =
    [
        "null",
        "[]",
        "{}",
        "[[]]",
        "[null]",
        "\"\"",
        "\"none\"",
        "true",
        "false",
        "0",
        "1",
        "2",
        "-1",
        "31",
        "32",
        "999",
        "0.5",
        "1e99",
        "\"0xFFFFFFFF\"",
    ];
    private static readonly string[] Words =
    [
        "rise",
        "fall",
        "edge",
        "high",
        "low",
        "rise/fall",
        "burst",
        "switch",
        "fall 2",
        "rise 9",
    ];
    private static readonly double[] Factors = [0, -1, 1e-9, 1e-3, 0.1, 0.5, 2, 10, 1e3, 1e6, 1e9];

    public static JsonNode Parse(string text) =>
        JsonNode.Parse(
            text,
            documentOptions: new JsonDocumentOptions
            {
                CommentHandling = JsonCommentHandling.Skip,
                AllowTrailingCommas = true,
            }
        )!;

    public static IEnumerable<JsonNode> Descendants(JsonNode node) =>
        (node is JsonObject members ? members.Select(member => member.Value) : node as JsonArray ?? [])
            .OfType<JsonNode>()
            .SelectMany(child => Descendants(child).Prepend(child));

    /// <summary>Makes one change and says what it was.</summary>
    public string Mutate(JsonNode root)
    {
        var nodes = Descendants(root)
            .Where(node =>
                node.Parent is JsonArray || node.GetPropertyName() is not ("source" or "edgesSource" or "description")
            )
            .ToList();
        var target = Pick(nodes);
        var path = target.GetPath();
        switch (random.Next(10), target.Parent)
        {
            case (0, JsonObject parent):
                parent.Remove(target.GetPropertyName());
                return $"{path} removed";
            case (0, JsonArray parent):
                parent.Remove(target);
                return $"{path} removed";
            case (1, JsonObject parent):
                var key =
                    random.Next(2) == 0
                        ? target.GetPropertyName() + " "
                        : Pick(nodes.Where(node => node.Parent is JsonObject).ToList()).GetPropertyName();
                parent[key] = target.DeepClone();
                return $"{path} copied to '{key}'";
            case (1 or 2, JsonArray parent):
                var index = random.Next(parent.Count);
                parent.Remove(target);
                parent.Insert(index, target);
                return $"{path} moved to {index}";
            default:
                var replacement = Replacement(target, nodes);
                target.ReplaceWith(replacement);
                return $"{path} = {replacement?.ToJsonString() ?? "null"}";
        }
    }

    [GeneratedRegex(@"(?<![\w.])\d+(\.\d+)?|\b(rise|fall|edge|high|low)\b")]
    private static partial Regex NumberOrWord();

    private JsonNode? Replacement(JsonNode target, List<JsonNode> nodes)
    {
        var text = target.GetValueKind() == JsonValueKind.String ? target.GetValue<string>() : "";
        var choice = random.Next(4);
        if (choice < 2 && NumberOrWord().Matches(text) is { Count: > 0 } matches)
        {
            var match = Pick(matches);
            var changed = double.TryParse(match.Value, CultureInfo.InvariantCulture, out var number)
                ? (number * Pick(Factors)).ToString(CultureInfo.InvariantCulture)
                : Pick(Words);
            return text[..match.Index] + changed + text[(match.Index + match.Length)..];
        }

        return choice % 2 == 0
            ? JsonNode.Parse(Pick(Awkward))
            : Pick(nodes.FindAll(node => node.GetValueKind() == target.GetValueKind())).DeepClone();
    }

    private T Pick<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];
}
