using System.Text;
using System.Text.Json.Nodes;
using Linescan.Imaging;
using Linescan.Tests.Support;

namespace Linescan.Tests.Imaging.Released;

/// <summary>
/// The files beside this one were written by release 0.1.0, from a simulated TCD1304 cut to 128 pixels.
/// The recording shows four bands of 20%, 40%, 60% and 80%. The scale goes through 400 nm at pixel 0 and 650 nm at 100.
/// </summary>
public sealed class ReleasedFileTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_recording_develops_with_its_own_calibration_and_with_the_file()
    {
        using var recording = Recording.Open(Released("steps.lsr"));
        foreach (var calibration in new[] { recording.Calibration, Calibration.Load(Released("calibration.json")) })
        {
            ushort[] row = PageScan
                .ReadRows(recording, calibration, 1, new() { Linear = true })
                .Single()
                .Samples.ToArray();
            Assert.All(row.Index(), sample =>
                Assert.Equal(0.2 * (1 + (sample.Index / 32)), sample.Item / 65535.0, 0.01)
            );
        }
    }

    [Fact]
    public void The_wavelength_scale_opens() =>
        Assert.Equal(525, WavelengthCalibration.Load(Released("scale.json")).ToNanometres(50), 1e-9);

    [Fact]
    public void No_damaged_byte_changes_a_calibration_unnoticed()
    {
        static byte[] Contents(string path) => CalibrationFile.ToBytes(Calibration.Load(path));
        AssertDamageShows(Contents(Released("calibration.json")), Contents);
    }

    [Fact]
    public void No_damaged_byte_changes_a_wavelength_scale_unnoticed()
    {
        static byte[] Contents(string path)
        {
            using var bytes = new MemoryStream();
            WavelengthCalibration.Load(path).Write(bytes);
            return bytes.ToArray();
        }

        AssertDamageShows(Contents(Released("scale.json")), Contents);
    }

    [Fact]
    public void A_calibration_stays_sound_when_an_editor_saves_it_again()
    {
        byte[] sound = CalibrationFile.ToBytes(Calibration.Load(Released("calibration.json")));
        var reordered = new JsonObject(
            JsonNode
                .Parse(sound)!
                .AsObject()
                .Reverse()
                .Select(member => KeyValuePair.Create(member.Key, member.Value!.DeepClone()))!
        );
        string text =
            "// mine\r\n" + reordered.ToJsonString().Replace("\"gain\":1", "\"gain\":1.0e0", StringComparison.Ordinal);
        Assert.Contains("1.0e0", text, StringComparison.Ordinal);
        File.WriteAllText(_folder.PathOf("c.json"), text, Encoding.Unicode);
        Assert.Equal(sound, CalibrationFile.ToBytes(Calibration.Load(_folder.PathOf("c.json"))));
    }

    [Fact]
    public void The_checksum_is_of_the_bytes_that_the_manual_describes()
    {
        using var document = System.Text.Json.JsonDocument.Parse("""{ "b": [1, true], "checksum": "", "a": "x" }""");
        byte[] described = [.. "{\"a\0\"x\0\"b\0[#"u8, 0, 0, 0, 0, 0, 0, 0xF0, 0x3F, .. "true]}"u8];
        Assert.Equal(
            Convert.ToHexStringLower(System.IO.Hashing.XxHash3.Hash(described)),
            JsonChecksum.Of(document.RootElement)
        );
    }

    private static string Released(string name) => Repository.PathOf($"tests/Linescan.Tests/Imaging/Released/{name}");

    private void AssertDamageShows(byte[] sound, Func<string, byte[]> contentsOf)
    {
        var (random, path, byChecksum) = (new Random(1), _folder.PathOf("damaged.json"), 0);
        for (int round = 0; round < 400; round++)
        {
            byte[] damaged = [.. sound];
            damaged[random.Next(damaged.Length)] ^= (byte)(1 << random.Next(7));
            File.WriteAllBytes(path, damaged);
            try
            {
                Assert.Equal(sound, contentsOf(path));
            }
            catch (LinescanException refusal)
            {
                Assert.Contains(path, refusal.Message, StringComparison.Ordinal);
                byChecksum += refusal.Message.Contains("checksum", StringComparison.Ordinal) ? 1 : 0;
            }
        }

        Assert.InRange(byChecksum, 50, 400);
    }
}
