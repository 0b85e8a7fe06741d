using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using Linescan.Compiler;
using Linescan.Compiler.Reading;
using Linescan.Tests.Support;
using JsonNode = System.Text.Json.Nodes.JsonNode;

namespace Linescan.Tests.Compiler.Reading;

/// <summary>The schemas in devicedefs/schema, as a validator and as trees to walk.</summary>
internal static class Schemas
{
    private static readonly string[] Paths = Directory.GetFiles(Repository.PathOf("devicedefs/schema"));
    private static readonly BuildOptions Options = new() { SchemaRegistry = new SchemaRegistry() };
    private static readonly Dictionary<string, JsonSchema> Validators = Paths.ToDictionary(
        path => Path.GetFileName(path),
        Load
    );

    public static Dictionary<string, JsonNode> Trees { get; } =
        Paths.ToDictionary(path => Path.GetFileName(path), path => JsonNode.Parse(File.ReadAllText(path))!);

    /// <summary>Each schema that lists the keys of an object.</summary>
    public static IEnumerable<JsonObject> Objects =>
        Trees
            .Values.SelectMany(tree => DefinitionMutator.Descendants(tree).Prepend(tree))
            .OfType<JsonObject>()
            .Where(schema => schema.ContainsKey("properties"));

    public static string NameFor(SourceFile file) => DefinitionFiles.KindOf(file.Path)!.Value.Noun() + ".schema.json";

    public static bool Accept(SourceFile file) =>
        Validators[NameFor(file)]
            .Evaluate(JsonSerializer.SerializeToElement(DefinitionMutator.Parse(file.Text)))
            .IsValid;

    /// <summary>A schema with all that it refers to or offers as an alternative.</summary>
    public static IEnumerable<JsonNode> Expand(JsonNode schema)
    {
        var others = (schema["anyOf"]?.AsArray() ?? []).OfType<JsonNode>();
        if (schema["$ref"]?.GetValue<string>().Split("#/definitions/") is [var file, var name])
        {
            others = [(file.Length == 0 ? schema.Root : Trees[file])["definitions"]![name]!];
        }

        return others.SelectMany(Expand).Prepend(schema);
    }

    /// <summary>Pairs each value of a definition with the schemas that apply to it.</summary>
    public static IEnumerable<(JsonNode Value, JsonNode Schema)> Match(JsonNode? value, JsonNode? schema) =>
        value is null || schema is not JsonObject
            ? []
            : Expand(schema)
                .SelectMany(part =>
                    (
                        value switch
                        {
                            JsonObject members => members.SelectMany(member =>
                                Match(member.Value, part["properties"]?[member.Key] ?? part["additionalProperties"])
                            ),
                            JsonArray items => items.SelectMany(item => Match(item, part["items"])),
                            _ => [],
                        }
                    ).Prepend((value, part))
                );

    // With a bare path as its address, a reference to another file loses the part after '#'.
    private static JsonSchema Load(string path) =>
        JsonSchema.FromText(File.ReadAllText(path), Options, new Uri("file:///schema/" + Path.GetFileName(path)));
}
