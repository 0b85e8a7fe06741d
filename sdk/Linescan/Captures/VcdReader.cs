using System.Globalization;
using Linescan.Compiler.Units;

namespace Linescan.Captures;

/// <summary>Reads the one-bit signals of a value change dump.</summary>
internal sealed class VcdReader : CaptureReader
{
    private const int LongestDeclaration = 1024;
    private const int Ignored = -1;

    // Keyed by a hash of the code, so that a change needs no string.
    private readonly Dictionary<ulong, int> _slots = [];
    private readonly CaptureText _text;
    private readonly decimal _timescale;
    private long? _stamp;

    public VcdReader(CaptureText text, CaptureSettings settings, CaptureOptions options)
        : base(options)
    {
        _text = text;
        decimal? timescale = null;
        var scopes = new List<string>();
        int variables = 0;
        for (string keyword; (keyword = text.NextWord().ToString()) != "$enddefinitions"; )
        {
            if (!keyword.StartsWith('$'))
            {
                throw text.Fault(
                    keyword.Length == 0
                        ? "The file ends before $enddefinitions."
                        : $"{Quote(keyword)} is not a VCD declaration."
                );
            }

            var words = ReadToEnd(keep: keyword is "$var" or "$scope" or "$timescale");
            switch (keyword)
            {
                case "$comment":
                    settings.ReadComment(new NumberedLine(text.Number, string.Join(' ', words)));
                    break;
                case "$timescale":
                    timescale = Timescale(string.Concat(words));
                    break;
                case "$scope":
                    // The first word is the scope's kind. Its name may be missing.
                    scopes.Add(string.Join(' ', words.Skip(1)));
                    if (scopes.Sum(scope => scope.Length + 1) > LongestDeclaration)
                    {
                        throw text.Fault($"The path of scopes is longer than {LongestDeclaration} characters.");
                    }

                    break;
                case "$upscope" when scopes.Count > 0:
                    scopes.RemoveAt(scopes.Count - 1);
                    break;
                case "$var":
                    CheckChannelCount(++variables);
                    Declare(string.Join('.', scopes.Where(scope => scope.Length > 0)), words);
                    break;
            }
        }

        _timescale = UnitOfTimes(timescale)
            ?? throw Fault(
                $"The file has no $timescale, so its times have no unit. Give it with {Options.Names.TimeUnit}, such as 1ns."
            );
        (TimeUnit, SamplePeriod) = ((long)Math.Ceiling(_timescale), settings.SamplePeriod);
    }

    public override bool Next()
    {
        bool changed = false;
        for (var word = _text.NextWord(); !word.IsEmpty; word = _text.NextWord())
        {
            switch (word[0])
            {
                case '#':
                    long stamp = Stamp(word[1..]);
                    long? before = _stamp;
                    _stamp = stamp < before ? throw GoesBack() : stamp;
                    if (changed && stamp > before)
                    {
                        MoveTo(before.Value);
                        return true;
                    }

                    break;
                case '$':
                    if (word is "$comment")
                    {
                        ReadToEnd(keep: false);
                    }

                    break;
                case 'b' or 'B' or 'r' or 'R' or 's' or 'S':
                    var last = LevelOf(word[^1]) ?? Logic.Unknown;
                    changed |= Change(_text.NextWord(), last);
                    break;
                default:
                    changed |= Change(
                        word[1..],
                        LevelOf(word[0]) ?? throw Fault($"{Quote(word)} is neither a time nor a change of value.")
                    );
                    break;
            }
        }

        MoveTo(_stamp ?? 0);
        return changed;
    }

    public override void Dispose() => _text.Dispose();

    protected override LinescanException Fault(string cause) => _text.Fault(cause);

    protected override LinescanException FileFault(string cause) => _text.FileFault(cause);

    // VHDL simulators add weak levels and more kinds of unknown.
    private static Logic? LevelOf(char value) =>
        value switch
        {
            '0' or 'l' or 'L' => Logic.Low,
            '1' or 'h' or 'H' => Logic.High,
            'x' or 'X' or 'z' or 'Z' or 'u' or 'U' or 'w' or 'W' or '-' => Logic.Unknown,
            _ => null,
        };

    private static ulong Key(ReadOnlySpan<char> code)
    {
        ulong key = 0;
        foreach (char letter in code)
        {
            key = (key * 131) + letter;
        }

        return key;
    }

    private bool Change(ReadOnlySpan<char> code, Logic level)
    {
        int slot = _slots.TryGetValue(Key(code), out int found)
            ? found
            : throw Fault($"No $var declares the code {Quote(code)}.");
        if (slot != Ignored)
        {
            Levels[slot] = level;

            // Values ahead of the first time belong to time zero.
            _stamp ??= 0;
        }

        return slot != Ignored;
    }

    private long Stamp(ReadOnlySpan<char> digits) =>
        decimal.TryParse(
            digits,
            NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out decimal count
        )
            ? ToPicoseconds(count, _timescale)
            : throw Fault($"{Quote(digits)} is not a time.");

    private decimal Timescale(string stated)
    {
        bool femto = stated.EndsWith("fs", StringComparison.OrdinalIgnoreCase);
        return
            Quantity.TryParse(
                femto ? stated[..^2] + "ps" : stated.ToLowerInvariant(),
                Dimension.Time,
                out double seconds,
                out _
            ) && seconds is >= 1e-15 and <= 100
            ? (decimal)(seconds * (femto ? 1e9 : 1e12))
            : throw Fault($"{Quote(stated)} is not a timescale such as '10 ns'.");
    }

    private void Declare(string scope, List<string> words)
    {
        if (words is not [var type, var width, var code, _, ..])
        {
            throw Fault("A $var needs a type, a width, a code and a name.");
        }

        bool isBit = width == "1" && type is not ("real" or "realtime" or "string" or "event");
        _slots.TryAdd(Key(code), isBit ? _slots.Count : Ignored);
        if (isBit && _slots[Key(code)] is var slot and not Ignored)
        {
            Channels.Add(
                new CaptureChannel(
                    scope,
                    string.Join(' ', words.Skip(3)).Replace(" [", "[", StringComparison.Ordinal),
                    slot
                )
            );
        }
    }

    /// <summary>Reads up to $end. Of free text, only the start is kept.</summary>
    private List<string> ReadToEnd(bool keep)
    {
        var (words, length, line) = (new List<string>(), 0L, _text.Number);
        for (var word = _text.NextWord(); word is not "$end"; word = _text.NextWord())
        {
            length += word.IsEmpty ? throw Fault($"The declaration in line {line} has no $end.") : word.Length;
            if (length <= LongestDeclaration)
            {
                words.Add(word.ToString());
            }
            else if (keep)
            {
                throw Fault($"The declaration is longer than {LongestDeclaration} characters.");
            }
        }

        return words;
    }
}
