namespace Linescan.Tests.Compiler.Json;

internal static class TextMutator
{
    private static readonly string[] Pieces =
    [
        "{",
        "}",
        "[",
        "]",
        "\"",
        ",",
        ":",
        "\\",
        "\\u",
        "\\uD800",
        "/*",
        "*/",
        "//",
        "\r",
        "\n",
        "\0",
        "\uFEFF",
        "-",
        "+",
        ".",
        "e",
        "1e999",
        "NaN",
        "null",
        "(",
        ")",
        "*",
        "µ",
        "٣",
        " ",
    ];

    /// <summary>Cuts, repeats or inserts a few characters, up to three times.</summary>
    public static string Mutate(string text, Random random)
    {
        for (var left = random.Next(1, 4); left > 0; left--)
        {
            var at = random.Next(text.Length + 1);
            var length = Math.Min(random.Next(1, 6), text.Length - at);
            text = random.Next(8) switch
            {
                0 => text[..at],
                1 or 2 => text.Remove(at, length),
                3 => text.Insert(at, text.Substring(at, length)),
                _ => text.Insert(at, Pieces[random.Next(Pieces.Length)]),
            };
        }

        return text;
    }
}
