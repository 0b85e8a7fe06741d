using System.Diagnostics.CodeAnalysis;
using System.Text.Json;

namespace Linescan.Imaging;

/// <summary>The checks that calibrations and recordings share as they are read.</summary>
internal static class Stored
{
    public const int MostJsonBytes = 64 << 20;

    private const int MostWidth = 1 << 20,
        MostRowDelay = 10_000;

    /// <summary>Runs a reader, and puts whatever is wrong with the file into one line.</summary>
    public static T Read<T>(string path, string kind, Func<T> read)
    {
        try
        {
            return Directory.Exists(path) || path.Length == 0
                ? throw FileFailure.Reading(path, "a file's name is needed")
                : read();
        }
        catch (Exception error) when (error is JsonException or InvalidDataException)
        {
            string cause = error is JsonException json
                ? $"its JSON is broken at line {json.LineNumber + 1}, column {json.BytePositionInLine + 1}"
                : error.Message;
            throw FileFailure.Reading(path, $"it is not {kind} that this release can use, because {cause}", error);
        }
        catch (Exception error) when (FileFailure.IsFromFileSystem(error))
        {
            throw FileFailure.Reading(path, FileFailure.CauseOf(error), error);
        }
    }

    public static void Require([DoesNotReturnIf(false)] bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidDataException(otherwise);
        }
    }

    public static void RequireVersion(long version, int known) =>
        Require(
            version >= 1 && version <= known,
            version < 1
                ? "it states no format version"
                : $"its format version is {version}, and the latest known is {known}: update Linescan"
        );

    public static LineFormat Checked(LineFormat? format, ScanConditions? conditions)
    {
        Require(
            format
                is {
                    Width: <= MostWidth,
                    Channels: not null,
                    Segments: not null,
                    DotsPerInch: null or (> 0 and < 1e6)
                },
            $"it states no line format of at most {MostWidth} pixels"
        );
        Require(
            format.Segments.All(segment => segment is { RowDelay: <= MostRowDelay }),
            $"a segment is missing, or trails by more than {MostRowDelay} lines"
        );
        Require(
            conditions is null
                || (
                    conditions
                        is {
                            Rig: not null,
                            Sensor: not null,
                            Converter: not null,
                            Mode: not null,
                            PixelRateHz: > 0,
                            Channels: not null
                        }
                    && conditions.Channels.Count == format.Channels.Count
                    && conditions.Channels.All(channel => channel is { ExposureSeconds: > 0 })
                ),
            "its conditions are incomplete"
        );
        Require(
            conditions?.Limits is not { } limits
                || (
                    limits.Count == format.Segments.Count
                    && limits.All(limit => limit is { Linear: >= 0, Saturation: null or >= 0 })
                ),
            "there is not one signal limit for each segment"
        );
        try
        {
            format.SegmentOfEachSample();
            return format;
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException("its segments do not make up a line", error);
        }
    }
}
