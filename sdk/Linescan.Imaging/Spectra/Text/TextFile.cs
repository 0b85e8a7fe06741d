using System.Text;
using System.Text.Unicode;

namespace Linescan.Imaging;

/// <summary>A text file of bounded size, in whichever encoding it was saved.</summary>
internal sealed record TextFile(string Path, string Text)
{
    public static TextFile Read(string path, int mostMebibytes)
    {
        if (path.Length == 0 || path.Contains('\0', StringComparison.Ordinal) || Directory.Exists(path))
        {
            throw FileFailure.Reading(path, Directory.Exists(path) ? "it is a folder" : "that is not a file name");
        }

        try
        {
            using var stream = File.OpenRead(path);
            using var bytes = new MemoryStream();
            var chunk = new byte[1 << 16];
            for (int count; (count = stream.Read(chunk)) > 0; )
            {
                // A pipe has no length to ask for.
                if (
                    (stream.CanSeek && stream.Length > mostMebibytes << 20)
                    || bytes.Length + count > mostMebibytes << 20
                )
                {
                    throw FileFailure.Reading(path, $"it is larger than the limit of {mostMebibytes} MiB");
                }

                bytes.Write(chunk, 0, count);
            }

            string text = Decode(bytes);
            return text.Contains('\0', StringComparison.Ordinal)
                ? throw FileFailure.Reading(path, "it is not text. Save it as CSV")
                : new TextFile(path, text);
        }
        catch (Exception error) when (FileFailure.IsFromFileSystem(error))
        {
            throw FileFailure.Reading(path, FileFailure.CauseOf(error), error);
        }
    }

    public IEnumerable<(int Number, string Text)> Lines()
    {
        using var reader = new StringReader(Text);
        for (int number = 1; reader.ReadLine() is { } line; number++)
        {
            // Files that were joined carry their byte-order marks along.
            yield return (number, line.TrimStart('\uFEFF'));
        }
    }

    public LinescanException Fault(string cause) => FileFailure.Reading(Path, cause);

    public LinescanException Fault(int line, string cause) => FileFailure.Reading(Path, $"line {line}: {cause}");

    private static string Decode(MemoryStream bytes)
    {
        var all = bytes.GetBuffer().AsSpan(0, (int)bytes.Length);

        // Digits are the same in every legacy code page, so Latin-1 serves for all of them.
        var unmarked = all switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(all) ? Encoding.UTF8 : Encoding.Latin1,
        };
        bytes.Position = 0;
        using var reader = new StreamReader(bytes, unmarked, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd();
    }
}
