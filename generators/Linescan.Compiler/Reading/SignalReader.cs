using System.Globalization;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Sections;

namespace Linescan.Compiler.Reading;

/// <summary>
/// Reads the phrases that name edges, levels and steps, such as "PHI1 rise, PHI2 fall". A group stands for each of its
/// pins.
/// </summary>
internal sealed class SignalReader(IReadOnlyList<Pin> pins, IReadOnlyDictionary<string, IReadOnlyList<string>> groups)
{
    private const int MostSteps = 24;
    private const int MostPhrases = 64;
    private const int MostPairs = 256;

    private readonly List<string> _names =
    [
        .. pins.Where(pin => pin.Kind == PinKind.Clock).Select(pin => pin.Name),
        .. groups.Keys,
    ];

    public IReadOnlyList<string> Pins(Value value) =>
        [.. Phrases(value).SelectMany(phrase => Expand(phrase.Value, phrase.Text))];

    public string Pin(Value value) => Single(value, Pins(value), "pin") ?? "";

    public IReadOnlyList<Edge> Edges(Value value) =>
        [.. Phrases(value).SelectMany(phrase => ParseEdges(phrase.Value, phrase.Text))];

    public Edge Edge(Value value) => Single(value, Edges(value), "edge");

    public IReadOnlyList<Level> Levels(Value value) =>
        [
            .. from phrase in Phrases(value)
            let words = Words(phrase.Value, phrase.Text, "high", "low")
            from pin in words.Pins
            select new Level(pin, words.Word == "high"),
        ];

    public Level Level(Value value) => Single(value, Levels(value), "level");

    /// <summary>Reads "A rise -> B fall". A group on both sides pairs each pin with itself.</summary>
    public IReadOnlyList<(Edge From, Edge To)> Pairs(Value value)
    {
        var pairs = new List<(Edge, Edge)>();
        foreach (var (item, text) in Phrases(value))
        {
            var sides = text.Split(["->", "→"], StringSplitOptions.None);
            if (sides.Length != 2)
            {
                item.Report(Rules.BadValue, $"Write {Names.Quote(text)} as two edges, like \"A rise -> B fall\".");
                continue;
            }

            var (starts, ends) = (ParseEdges(item, sides[0]), ParseEdges(item, sides[1]));
            var samePins = starts.Select(edge => edge.Pin).SequenceEqual(ends.Select(edge => edge.Pin));
            pairs.AddRange(
                from start in starts
                from end in ends
                where !samePins || start.Pin == end.Pin
                select (start, end)
            );
            if (pairs.Count > MostPairs)
            {
                value.Report(Rules.TooLarge, $"A limit may bind {MostPairs} pairs of edges at most.");
                return [];
            }
        }

        return pairs;
    }

    /// <summary>Reads a list of steps. Besides "rise" and "fall", only the given words are allowed.</summary>
    public IReadOnlyList<Step> Steps(Value value, params string[] moreWords)
    {
        if (value.Node is null)
        {
            value.Context.ReportMissing(value, "a list of steps such as \"A rise, B fall\"");
        }
        else if (value.Items().Count is 0 or > MostSteps)
        {
            value.Report(Rules.TooLarge, $"A sequence has 1 to {MostSteps} steps.");
            return [];
        }

        return
        [
            .. value
                .Items()
                .Select(item => new Step([
                    .. Phrases(item)
                        .Where(phrase => !Names.Same(phrase.Text, "none"))
                        .SelectMany(phrase => Moves(phrase.Value, phrase.Text, moreWords)),
                ])),
        ];
    }

    private static List<(Value Value, string Text)> Phrases(Value value)
    {
        var phrases = (
            from item in value.Node is null ? [value] : value.Items()
            let text = item.Text()
            where item.Node?.Kind == Json.JsonKind.String
            from phrase in text.Split([','], MostPhrases + 1)
            select (item, phrase.Trim())
        )
            .Take(MostPhrases + 1)
            .ToList();
        if (phrases.Count <= MostPhrases)
        {
            return phrases;
        }

        value.Report(Rules.TooLarge, $"A list may name {MostPhrases} pins, edges or levels at most.");
        return [];
    }

    private static T? Single<T>(Value value, IReadOnlyList<T> found, string what)
    {
        if (found.Count > 1 || value.Node is { Kind: Json.JsonKind.Array, Items.Count: 0 })
        {
            value.Report(Rules.BadValue, $"Name exactly one {what} here.");
        }

        return found.FirstOrDefault();
    }

    private IEnumerable<Move> Moves(Value value, string text, string[] moreWords)
    {
        var (named, word) = Words(value, text, ["rise", "fall", .. moreWords]);
        var kind = word switch
        {
            "rise/fall" or "fall/rise" => MoveKind.Alternate,
            "burst" => MoveKind.Burst,
            "switch" => MoveKind.Switch,
            _ => MoveKind.Plain,
        };
        return named.Select(pin => new Move(pin, word.StartsWith("rise", StringComparison.Ordinal), kind));
    }

    private List<Edge> ParseEdges(Value value, string text)
    {
        text = text.Trim();
        var lastSpace = text.LastIndexOf(' ');
        var counted =
            byte.TryParse(
                text.Substring(lastSpace + 1),
                NumberStyles.None,
                CultureInfo.InvariantCulture,
                out var ordinal
            )
            && lastSpace > 0;
        var (named, word) = Words(value, counted ? text.Substring(0, lastSpace).Trim() : text, "rise", "fall", "edge");
        return
        [
            .. named.Select(pin => new Edge(
                pin,
                word == "rise" ? Slope.Rise
                    : word == "fall" ? Slope.Fall
                    : Slope.Either,
                counted ? ordinal : 0
            )),
        ];
    }

    private (IReadOnlyList<string> Pins, string Word) Words(Value value, string text, params string[] allowed)
    {
        var lastSpace = text.LastIndexOf(' ');
        var word = allowed.FirstOrDefault(candidate => Names.Same(candidate, text.Substring(lastSpace + 1)));
        return lastSpace > 0 && word is not null
            ? (Expand(value, text.Substring(0, lastSpace).Trim()), word)
            : value.Reject<(IReadOnlyList<string>, string)>(
                $"Write {Names.Quote(text)} as a pin's name followed by one of: {string.Join(", ", allowed)}.",
                ([], "")
            );
    }

    private IReadOnlyList<string> Expand(Value value, string typed) =>
        value.Resolve(typed, _names, "clock pin") is not { } name ? []
        : groups.TryGetValue(name, out var members) ? members
        : [name];
}
