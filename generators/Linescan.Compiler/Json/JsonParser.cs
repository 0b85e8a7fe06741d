using System.Globalization;
using System.Text;
using Linescan.Compiler.Diagnostics;

namespace Linescan.Compiler.Json;

/// <summary>
/// Reads JSON with comments and trailing commas, and keeps positions.
/// System.Text.Json is no option here: it fails to load in some compiler hosts.
/// </summary>
internal sealed class JsonParser
{
    public const int MaxCharacters = 1 << 20;
    public const int MaxDepth = 32;
    public const int MaxEntries = 256;

    private readonly SourceFile _file;
    private readonly string _text;
    private int _at;

    private JsonParser(SourceFile file) => (_file, _text) = (file, file.Text);

    private char Current => _at < _text.Length ? _text[_at] : '\0';

    public static JsonNode? Parse(SourceFile file, DiagnosticBag diagnostics)
    {
        try
        {
            return new JsonParser(file).Document();
        }
        catch (SyntaxException fault)
        {
            diagnostics.Add(fault.Rule, fault.Place, fault.Message);
            return null;
        }
    }

    private JsonNode Document()
    {
        if (_text.Length > MaxCharacters)
        {
            throw Fault(
                Rules.TooLarge,
                $"The file is longer than the {MaxCharacters} characters that a definition may have."
            );
        }

        var root = Value(depth: 0);
        SkipBlank();
        return _at == _text.Length ? root : throw Expected("the end of the file");
    }

    private JsonNode Value(int depth)
    {
        SkipBlank();
        if (depth > MaxDepth)
        {
            throw Fault(Rules.TooLarge, $"Values nest deeper than {MaxDepth} levels.");
        }

        var start = _at;
        switch (Current)
        {
            case '{':
                return new JsonNode(JsonKind.Object, new Place(_file, start, 1)) { Members = Members(depth) };
            case '[':
                var items = new List<JsonNode>();
                Sequence(']', () => items.Add(Value(depth + 1)));
                return new JsonNode(JsonKind.Array, From(start)) { Items = items };
            case '"':
                var text = QuotedText();
                return new JsonNode(JsonKind.String, From(start)) { Text = text };
            default:
                return Word();
        }
    }

    private List<JsonMember> Members(int depth)
    {
        var members = new List<JsonMember>();
        Sequence('}', () =>
        {
            var start = _at;

            // Names are trimmed where they are looked up, so "A" and "A " are one key.
            var key = Current == '"' ? QuotedText().Trim() : throw Expected("a key in double quotes");
            var keyPlace = From(start);
            if (members.Find(member => Names.Same(member.Key, key)) is { } earlier)
            {
                var line = _file.Locate(earlier.KeyPlace.Start).Line;
                throw new SyntaxException(
                    Rules.Duplicate,
                    keyPlace,
                    $"Duplicate key {Names.Quote(key)}: line {line} has it already. Keep one of them."
                );
            }

            SkipBlank();
            _at += Current == ':' ? 1 : throw Expected("':'");
            members.Add(new JsonMember(key, keyPlace, Value(depth + 1)));
        });
        return members;
    }

    private void Sequence(char close, Action readEntry)
    {
        _at++;
        SkipBlank();
        for (var count = 1; Current != close; count++)
        {
            if (count > MaxEntries)
            {
                throw Fault(Rules.TooLarge, $"An object or array may hold {MaxEntries} entries at most.");
            }

            readEntry();
            SkipBlank();
            if (Current != close)
            {
                _at += Current == ',' ? 1 : throw Expected($"',' or '{close}'");
                SkipBlank();
            }
        }

        _at++;
    }

    private JsonNode Word()
    {
        var start = _at;
        while (char.IsLetterOrDigit(Current) || Current is '-' or '+' or '.')
        {
            _at++;
        }

        var word = _text.Substring(start, _at - start);
        var isNumber =
            word is [(>= '0' and <= '9') or '-', ..]
            && char.IsDigit(word[word.Length - 1])
            && double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        if (!isNumber && word is not ("true" or "false" or "null"))
        {
            _at = start;
            throw Expected("a value (text and quantities go in double quotes)");
        }

        return new JsonNode(
            isNumber ? JsonKind.Number
                : word == "null" ? JsonKind.Null
                : JsonKind.Boolean,
            From(start)
        )
        {
            Text = word,
        };
    }

    private string QuotedText()
    {
        var text = new StringBuilder();
        for (_at++; Current != '"'; _at++)
        {
            if (_at == _text.Length || Current is '\n' or '\r')
            {
                throw Expected("the closing double quote");
            }

            text.Append(Current == '\\' ? Escape() : Current);
        }

        _at++;
        return text.ToString();
    }

    private char Escape()
    {
        _at++;
        var simple = "\"\\/bfnrt".IndexOf(Current);
        if (simple >= 0)
        {
            return "\"\\/\b\f\n\r\t"[simple];
        }

        if (
            Current != 'u'
            || _at + 4 >= _text.Length
            || !ushort.TryParse(
                _text.Substring(_at + 1, 4),
                NumberStyles.AllowHexSpecifier,
                CultureInfo.InvariantCulture,
                out var code
            )
        )
        {
            // In East Asian code pages, a character's second byte may look like a backslash.
            var hint = _text[_at - 2] > 127 ? " (if there is no backslash here, save the file as UTF-8)" : "";
            throw Expected("an escape such as \\n, \\\\ or \\u00B5" + hint);
        }

        _at += 4;
        return (char)code;
    }

    private void SkipBlank()
    {
        while (true)
        {
            var next = _at + 1 < _text.Length ? _text[_at + 1] : '\0';
            if (char.IsWhiteSpace(Current) || Current == '\uFEFF')
            {
                _at++;
            }
            else if (Current == '/' && next == '/')
            {
                var end = _text.IndexOfAny(['\n', '\r'], _at);
                _at = end < 0 ? _text.Length : end;
            }
            else if (Current == '/' && next == '*')
            {
                var end = _text.IndexOf("*/", _at + 2, StringComparison.Ordinal);
                _at = end < 0 ? throw Fault(Rules.Syntax, "This comment is never closed.") : end + 2;
            }
            else
            {
                return;
            }
        }
    }

    private Place From(int start) => new(_file, start, _at - start);

    private SyntaxException Expected(string what)
    {
        var found =
            _at == _text.Length ? "the end of the file"
            : Current is '\n' or '\r' ? "the end of the line"
            : Names.Quote(Current.ToString());
        return Fault(Rules.Syntax, $"Broken JSON: expected {what}, but found {found}.");
    }

    private SyntaxException Fault(Rule rule, string message) =>
        new(rule, new Place(_file, _at, _at < _text.Length ? 1 : 0), message);

    private sealed class SyntaxException(Rule rule, Place place, string message) : Exception(message)
    {
        public Rule Rule { get; } = rule;

        public Place Place { get; } = place;
    }
}
