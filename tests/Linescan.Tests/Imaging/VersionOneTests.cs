using System.IO.Hashing;
using System.Text;
using Linescan.Imaging;
using Linescan.Tests.Support;

namespace Linescan.Tests.Imaging;

/// <summary>
/// Files put together by hand as docs/formats.md describes them. Every later release must open these.
/// </summary>
public class VersionOneTests
{
    private const string Format =
        """{ "width": 2, "channels": ["Gray"], "bits": 12, "fallsWithLight": false, "segments": [{ "channelIndex": 0, "first": 0, "step": 1, "count": 2, "rowDelay": 0 }], "dotsPerInch": 300 }""";

    private const string Conditions = """
        { "rig": "r", "sensor": "s", "converter": "c", "mode": "m", "pixelRateHz": 1e6, "channels": [{ "exposureSeconds": 0.01, "gain": 1, "offsetVolts": 0 }],
          "layout": { "shift": 1, "blackLead": 16, "blackCount": 13, "fallsWithLight": false } }
        """;

    // The dark signals are 1 and 2, and the gains 2 and 4.
    private const string Stored =
        $$"""{ "formatVersion": 1, "conditions": {{Conditions}}, "format": {{Format}}, "badSamples": [], "bows": [0], "dark": "AACAPwAAAEA=", "gains": "AAAAQAAAgEA=" }""";

    [Fact]
    public void A_recording_and_a_calibration_open()
    {
        using var folder = new TemporaryFolder();
        byte[] header = Encoding.UTF8.GetBytes(
            $$"""{ "format": {{Format}}, "conditions": {{Conditions}}, "plannedLines": 1, "calibration": {{Stored}} }"""
        );
        byte[] line =
        [
            .. new long[] { 0, 1, 7_000, 10_000_000 }.SelectMany(BitConverter.GetBytes),
            10,
            0,
            111,
            0,
            212,
            0,
        ];
        File.WriteAllBytes(
            folder.PathOf("a.lsr"),
            [
                .. "LINESCAN"u8,
                1,
                0,
                0,
                0,
                .. BitConverter.GetBytes(header.Length),
                .. header,
                .. Hash(header),
                .. Hash(line),
                .. line,
            ]
        );

        using var recording = Recording.Open(folder.PathOf("a.lsr"));
        var read = recording.ReadLines().Single();
        Assert.Equal(
            (LineStatus.Late, 70, 10.0, new MeasuredLayout(1, 16, 13, false)),
            (read.Status, read.Timestamp.Ticks, read.Exposure.Milliseconds, recording.Conditions!.Layout)
        );
        Assert.All([recording.Calibration, Calibration.Load(folder.Write("a.json", Stored))], calibration =>
            Assert.Equal(
                [200, 800],
                PageScan.ReadRows(recording, calibration, null, new() { Linear = true }).Single().Samples.ToArray()
            )
        );
    }

    private static byte[] Hash(byte[] bytes) => BitConverter.GetBytes(XxHash3.HashToUInt64(bytes));
}
