namespace Linescan.Compiler.Json;

internal enum JsonKind
{
    Object,
    Array,
    String,
    Number,
    Boolean,
    Null,
}

internal sealed record JsonMember(string Key, Place KeyPlace, JsonNode Value);

/// <summary>A JSON value that remembers where it was written. Keys match in any letter case.</summary>
internal sealed class JsonNode(JsonKind kind, Place place)
{
    public JsonKind Kind { get; } = kind;

    public Place Place { get; } = place;

    /// <summary>A string's content, or a number or boolean as written.</summary>
    public string Text { get; init; } = "";

    public IReadOnlyList<JsonNode> Items { get; init; } = [];

    public IReadOnlyList<JsonMember> Members { get; init; } = [];

    public JsonNode? Find(string key)
    {
        for (var i = 0; i < Members.Count; i++)
        {
            if (Names.Same(Members[i].Key, key))
            {
                return Members[i].Value;
            }
        }

        return null;
    }

    public JsonNode Without(params string[] keys) =>
        new(Kind, Place) { Members = [.. Members.Where(member => !keys.Contains(member.Key, Names.Comparer))] };

    /// <summary>
    /// Lays a patch over this value: objects merge key by key, null removes a key, anything else replaces.
    /// </summary>
    public JsonNode Patched(JsonNode patch)
    {
        if (Kind != JsonKind.Object || patch.Kind != JsonKind.Object)
        {
            return patch;
        }

        // A null that has removed nothing stays: inside a mode it is still to be laid over the rest of the file.
        var kept =
            from member in Members
            let change = patch.Find(member.Key)
            where change?.Kind != JsonKind.Null || member.Value.Kind == JsonKind.Null
            select change is null
                ? member
                : patch.Members.First(theirs => theirs.Value == change) with
                {
                    Key = member.Key,
                    Value = member.Value.Patched(change),
                };
        var added = patch.Members.Where(member => Find(member.Key) is null);
        return new JsonNode(Kind, patch.Place) { Members = [.. kept, .. added] };
    }
}
