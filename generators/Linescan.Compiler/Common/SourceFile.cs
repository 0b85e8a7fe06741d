using System.Text;
using System.Text.RegularExpressions;

namespace Linescan.Compiler;

/// <summary>The text of one definition file.</summary>
internal sealed record SourceFile(string Path, string Text)
{
    public string FileName => Path.Substring(Path.LastIndexOfAny(['/', '\\']) + 1);

    /// <summary>
    /// Decodes a file as editors save it: UTF-8 or UTF-16, marked or not, or else a Windows code page.
    /// </summary>
    public static SourceFile Decode(string path, byte[] bytes)
    {
        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true),
        };
        try
        {
            return new SourceFile(path, encoding.GetString(bytes).TrimStart('\uFEFF'));
        }
        catch (DecoderFallbackException)
        {
            // The one character outside ASCII that carries meaning, µ, has the same byte in the usual code pages.
            // What is valid UTF-8 stays so, or one pasted byte would spoil every µ in the file.
            var latin = Encoding.GetEncoding("iso-8859-1");
            var text = Regex.Replace(
                latin.GetString(bytes),
                @"[\xC2-\xDF][\x80-\xBF]|[\xE0-\xEF][\x80-\xBF]{2}",
                sequence => Encoding.UTF8.GetString(latin.GetBytes(sequence.Value))
            );
            return new SourceFile(path, text.TrimStart('\uFEFF'));
        }
    }

    /// <summary>Line and column of an offset, both counted from 1.</summary>
    public (int Line, int Column) Locate(int offset)
    {
        int line = 1,
            lineStart = 0;
        for (var i = 0; i < offset; i++)
        {
            if (Text[i] == '\n' || (Text[i] == '\r' && (i + 1 == Text.Length || Text[i + 1] != '\n')))
            {
                line++;
                lineStart = i + 1;
            }
        }

        return (line, offset - lineStart + 1);
    }
}

/// <summary>A stretch of a definition file.</summary>
internal readonly record struct Place(SourceFile File, int Start, int Length);
