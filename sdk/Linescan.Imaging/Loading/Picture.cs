namespace Linescan.Imaging;

/// <summary>Loads picture files.</summary>
public static class Picture
{
    /// <summary>
    /// Loads a PNG, JPEG, TIFF or BMP of up to 200 million pixels, whatever its extension. Transparent parts lie on
    /// white.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="linear">Takes the samples as linear light, rather than as sRGB.</param>
    /// <exception cref="LinescanException">
    /// The file is missing, empty, damaged, too large or of another kind.
    /// </exception>
    public static IPicture Load(string path, bool linear = false)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (path.Length == 0 || Directory.Exists(path))
        {
            throw FileFailure.Reading(path, path.Length == 0 ? "that is not a file name" : "it is a folder");
        }

        try
        {
            using var file = File.OpenRead(path);
            return new StoredPicture(Decode(file), linear);
        }
        catch (PictureRefusedException refusal)
        {
            throw FileFailure.Reading(path, refusal.Message);
        }
        catch (Exception error) when (FileFailure.IsFromFileSystem(error) && error is not EndOfStreamException)
        {
            throw FileFailure.Reading(path, FileFailure.CauseOf(error), error);
        }
        catch (OutOfMemoryException error)
        {
            throw FileFailure.Reading(path, "the picture does not fit in memory", error);
        }
        catch (Exception error)
        {
            // On damaged data the decoders throw exceptions of almost any type.
            throw FileFailure.Reading(path, "the picture is damaged, cut short or of an unsupported variety", error);
        }
    }

    private static Raster Decode(Stream file)
    {
        if (!file.CanSeek)
        {
            throw new PictureRefusedException("it is a pipe; save the picture to a file first");
        }

        Span<byte> start = stackalloc byte[4];
        var length = file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        file.Position = 0;
        return start[..length] switch
        {
            [] => throw new PictureRefusedException("the file is empty"),
            [0x89, (byte)'P', (byte)'N', (byte)'G'] => PngReader.Read(file),
            [0xFF, 0xD8, ..] => JpegReader.Read(file),
            [(byte)'B', (byte)'M', ..] => BmpReader.Read(file),
            [(byte)'I', (byte)'I', 42 or 43, 0] or [(byte)'M', (byte)'M', 0, 42 or 43] => TiffReader.Read(file),
            _ => throw new PictureRefusedException("it is not a PNG, JPEG, TIFF or BMP picture"),
        };
    }
}
