using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Json;
using Linescan.Compiler.Units;

namespace Linescan.Compiler.Sections;

/// <summary>
/// A JSON object being read. It notes which keys were asked for, so that the rest can be reported as unknown.
/// </summary>
internal sealed class Section
{
    private readonly JsonNode? _node;
    private readonly Place _place;
    private readonly ReadContext _context;
    private readonly HashSet<string> _asked = new(Names.Comparer);

    public Section(JsonNode? node, string key, Place place, ReadContext context)
    {
        (_node, Key, _place, _context) = (node, key, place, context);
        context.Opened(this);
    }

    public string Key { get; }

    public Value this[string key]
    {
        get
        {
            _asked.Add(key);
            var found = _node?.Find(key);

            // Where the section itself is missing, one message has said so.
            return new Value(
                found?.Kind == JsonKind.Null ? null : found,
                PathOf(key),
                _place,
                _node is null ? ReadContext.Silent() : _context
            );
        }
    }

    /// <summary>The members of an object whose keys are the user's own names.</summary>
    public IReadOnlyList<(string Name, Value NameAsValue, Value Value)> Entries() =>
        [
            .. from member in _node?.Members ?? []
            let value = this[member.Key]
            where value.Node is not null
            let name = new JsonNode(JsonKind.String, member.KeyPlace) { Text = member.Key }
            select (member.Key, new Value(name, Key, _place, _context), value),
        ];

    public string Description() => this["description"].Optional?.Text() ?? "";

    public Rating Rating(Dimension dimension, IReadOnlyCollection<string>? symbols = null)
    {
        Bound? Cell(string key) => this[key].Optional?.Bound(dimension, symbols ?? []);
        var errors = _context.Diagnostics.ErrorCount;
        var rating = new Rating(Cell("min"), Cell("typ"), Cell("max"));
        if (
            rating is { Min.Symbol: null, Max.Symbol: null }
            && rating.Min.Value > rating.Max.Value
            && _context.Diagnostics.ErrorCount == errors
        )
        {
            this["min"].Report(Rules.Inconsistent, "The minimum is above the maximum.");
        }

        return rating;
    }

    /// <summary>Reads where the section's facts come from, and tells whether that is the datasheet.</summary>
    public bool Source(string key = "source", string suffix = "")
    {
        var value = this[key];
        var text = value.Text().Trim();
        var word = new string([.. text.TakeWhile(char.IsLetter)]);
        if (Names.Same(word, "inferred") || Names.Same(word, "assumed"))
        {
            _context.Unconfirmed.Add(new UnconfirmedFact(Key + suffix, text));
            return false;
        }

        return Names.Same(word, "datasheet")
            || value.Node?.Kind != JsonKind.String
            || value.Reject(
                "A source starts with \"datasheet\", \"inferred\" or \"assumed\", as in \"inferred: from a sibling part\".",
                false
            );
    }

    public IEnumerable<(JsonMember Member, string Path, IReadOnlyCollection<string> Choices)> UnknownKeys() =>
        from member in _node?.Members ?? []
        where !_asked.Contains(member.Key)
        select (member, PathOf(member.Key), (IReadOnlyCollection<string>)_asked);

    private string PathOf(string key) => Key.Length == 0 ? key : $"{Key}.{key}";
}
