using System.Globalization;
using System.IO.Compression;

namespace Linescan.Captures;

/// <summary>The keys of a sigrok session's metadata, which is an INI file with a section for each device.</summary>
internal sealed class SessionMetadata
{
    private const int MostCharacters = 1 << 20;

    private readonly Dictionary<string, string> _keys = new(StringComparer.OrdinalIgnoreCase);

    public SessionMetadata(ZipArchiveEntry entry)
    {
        var bytes = new byte[Math.Clamp(entry.Length, 0, MostCharacters)];
        using var data = new SessionData([entry]);
        data.Fill(bytes);
        data.Fill(new byte[1]);
        foreach (string line in System.Text.Encoding.UTF8.GetString(bytes).Split('\n', StringSplitOptions.TrimEntries))
        {
            Devices += line.StartsWith("[device ", StringComparison.Ordinal) ? 1 : 0;
            if (line.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value])
            {
                _keys.TryAdd(key, value.Replace(@"\s", " ", StringComparison.Ordinal).Trim());
            }
        }
    }

    public int Devices { get; }

    public string? this[string key] => _keys.GetValueOrDefault(key);

    public int? Number(string key) => WholeNumber(this[key]);

    /// <summary>
    /// The names under keys such as probe3, with their numbers, which start at 1. Unused channels have no key.
    /// </summary>
    public IEnumerable<(int Number, string Name)> Channels(string prefix) =>
        from key in _keys
        where key.Key.StartsWith(prefix, StringComparison.Ordinal)
        let number = WholeNumber(key.Key[prefix.Length..])
        where number > 0
        orderby number
        select (number.Value, key.Value);

    public static int? WholeNumber(string? text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;
}
