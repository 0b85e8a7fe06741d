using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using Linescan.Compiler;

namespace Linescan.Imaging;

/// <summary>
/// A calibration as it is stored, alone or inside a recording. The tables are little-endian 32-bit floats.
/// </summary>
internal sealed record CalibrationFile(
    int FormatVersion,
    ScanConditions? Conditions,
    LineFormat? Format,
    int[]? BadSamples,
    float[]? Bows,
    byte[]? Dark,
    byte[]? Gains
)
{
    private const int Version = 1;

    /// <summary>Absent from older files, and inside a recording, whose header has a hash of its own.</summary>
    public string? Checksum { get; init; }

    public static CalibrationFile Of(Calibration calibration) =>
        new(
            Version,
            calibration.Conditions,
            calibration.Format,
            [.. calibration.BadSamples],
            calibration.Bows,
            Bytes(calibration.Dark),
            Bytes(calibration.Gains)
        );

    public static byte[] ToBytes(Calibration calibration)
    {
        var (contents, json) = (Of(calibration), CalibrationJson.Default.CalibrationFile);
        string checksum = JsonChecksum.Of(JsonSerializer.SerializeToElement(contents, json));
        return JsonSerializer.SerializeToUtf8Bytes(contents with { Checksum = checksum }, json);
    }

    public static void Write(Calibration calibration, OutputFile file)
    {
        file.Stream.Write(ToBytes(calibration));
        file.Commit();
    }

    public static Calibration Read(string path) => Stored.Read(path, "a calibration", () =>
        {
            using var file = File.OpenRead(path);
            Stored.Require(
                file.CanSeek && file.Length <= Stored.MostJsonBytes,
                $"it is not a plain file of at most {Stored.MostJsonBytes >> 20} MiB"
            );
            byte[] bytes = new byte[file.Length];
            file.ReadExactly(bytes);
            using var json = JsonDocument.Parse(
                SourceFile.Decode(path, bytes).Text,
                new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
            );
            Stored.RequireVersion(
                json.RootElement is { ValueKind: JsonValueKind.Object } root
                && root.TryGetProperty("formatVersion", out var stated)
                && stated.ValueKind == JsonValueKind.Number
                && stated.TryGetInt32(out int version)
                    ? version
                    : 0,
                Version
            );
            Stored.Require(json.RootElement.TryGetProperty("badSamples", out _), "it holds no references");
            var calibration = json.Deserialize(CalibrationJson.Default.CalibrationFile)!.ToCalibration();
            Stored.Require(
                !JsonChecksum.ShowsDamage(json.RootElement),
                "it is damaged or was edited: its checksum does not match. Restore a copy, or calibrate again"
            );
            return calibration;
        });

    /// <exception cref="InvalidDataException">The parts do not agree.</exception>
    public Calibration ToCalibration()
    {
        if (Format is null && Dark is null && Gains is null)
        {
            return Calibration.BlackLevelOnly;
        }

        int samples = Stored.Checked(Format, Conditions).SampleCount();
        float[] Table(byte[]? bytes)
        {
            Stored.Require(bytes?.Length == samples * sizeof(float), $"a table does not hold {samples} values");
            float[] values = MemoryMarshal.Cast<byte, float>(bytes).ToArray();
            Stored.Require(values.All(float.IsFinite), "a table holds a value that is no number");
            return values;
        }

        Stored.Require(
            BadSamples is not null && BadSamples.All(sample => (uint)sample < samples),
            "a bad sample lies outside the line"
        );
        Stored.Require(
            Bows is null || (Bows.Length == Format!.Segments.Count && Bows.All(float.IsFinite)),
            "there is not one curve for each segment"
        );
        return new Calibration
        {
            Format = Format,
            Conditions = Conditions,
            BadSamples = BadSamples!,
            Bows = Bows,
            Dark = Dark is null ? null : Table(Dark),
            Gains = Table(Gains),
        };
    }

    private static byte[]? Bytes(float[]? table) =>
        table is null ? null : MemoryMarshal.AsBytes(table.AsSpan()).ToArray();
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    WriteIndented = true,
    UseStringEnumConverter = true,
    AllowTrailingCommas = true,
    ReadCommentHandling = JsonCommentHandling.Skip
)]
[JsonSerializable(typeof(CalibrationFile))]
internal sealed partial class CalibrationJson : JsonSerializerContext;
