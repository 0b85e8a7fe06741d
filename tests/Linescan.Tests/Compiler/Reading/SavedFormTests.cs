using System.Globalization;
using System.Text;
using System.Text.Json;
using Linescan.Compiler;
using Linescan.Compiler.Diagnostics;
using Linescan.Programs;

namespace Linescan.Tests.Compiler.Reading;

/// <summary>However a person saves or spells a rig, it gives the same program.</summary>
public class SavedFormTests
{
    private const string Plain = """
        {
          "formatVersion": 1,
          "extends": "ilx724ka-pi5",
          "sensor": "ILX724KA",
          "host": "pi5-pio",
          "mode": "color",
          "pixelRate": "5 MHz",
          "exposure": "2500.0 µs",
          "gain": 1.5,
          "wiring": { "sensor.PHI1": { "through": "74ACT244" }, "sensor.VOUT_R": { "to": "converter.VINR" } }
        }
        """;

    private static readonly Dictionary<string, byte[]> Forms = new()
    {
        ["UTF-8 with BOM"] = Marked(Encoding.UTF8),
        ["UTF-16"] = Marked(Encoding.Unicode),
        ["UTF-16 big-endian"] = Marked(Encoding.BigEndianUnicode),
        ["UTF-16 without BOM"] = Encoding.Unicode.GetBytes(Plain),
        ["UTF-32"] = Marked(Encoding.UTF32),
        ["Latin-1"] = Encoding.Latin1.GetBytes(Plain),
        ["UTF-8 with one Latin-1 byte"] = [.. Marked(Encoding.UTF8), .. Encoding.Latin1.GetBytes("// Zoë")],
        ["CRLF"] = Replacing("\n", "\r\n"),
        ["comments"] = Replacing(",\n", ", // \"a\": {\n/* } */"),
        ["trailing commas"] = Replacing("}", ",}"),
        ["lower case"] = Encoding.UTF8.GetBytes(Plain.ToLowerInvariant()),
        ["upper case"] = Encoding.UTF8.GetBytes(Plain.ToUpperInvariant()),
        ["5MHz"] = Replacing("5 MHz", "5MHz"),
        ["5 mhz"] = Replacing("5 MHz", "5 mhz"),
        ["5000 kHz"] = Replacing("5 MHz", "5000 kHz"),
        ["Greek mu"] = Replacing("\u00B5s", "\u03BCs"),
        ["us"] = Replacing("\u00B5s", "us"),
        ["ms"] = Replacing("2500.0 \u00B5s", "2.5 ms"),
    };

    private static readonly Lazy<string> Reference = new(() =>
        JsonSerializer.Serialize(Compile(Encoding.UTF8.GetBytes(Plain), ""))
    );

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(FormNames))]
    public void The_program_is_the_same_in_every_culture(string form) =>
        Assert.All(new[] { "", "de-DE", "tr-TR" }, culture =>
        {
            var program = Compile(Forms[form], culture);
            Assert.Equal(5e6, program.PixelRateHz, tolerance: 1e-3);
            Assert.Equal(2.5e-3, program.Channels[0].ExposureSeconds, tolerance: 1e-6);
            Assert.Equal(Reference.Value, JsonSerializer.Serialize(program));
        });

    private static byte[] Marked(Encoding encoding) => [.. encoding.GetPreamble(), .. encoding.GetBytes(Plain)];

    private static byte[] Replacing(string old, string text) =>
        Plain.Contains(old) ? Encoding.UTF8.GetBytes(Plain.Replace(old, text)) : throw new ArgumentException(old);

    private static LineProgram Compile(byte[] bytes, string culture)
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        try
        {
            // A copy of the sensor, since a built-in part is read only once, in whichever culture comes first.
            var sensor = UserFiles.Extending("ILX724KA", "ILX724KA.sensor.json");
            var rig = UserFiles.Read(
                (catalog, file) => catalog.Rig(file),
                SourceFile.Decode("my.rig.json", bytes),
                sensor
            );
            return RigCompiler.Compile(rig, rig.Settings, new DiagnosticBag())!.Program;
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
