using Linescan.Simulation;
using Linescan.Tests.Support;

namespace Linescan.Tests.Simulation.Parts;

/// <summary>Each converter behind an ILX511, whose output is 2.8 V in the dark.</summary>
public class ConverterModelTests
{
    private const string Serial = """ "converter.D": null, "converter.CLK": null """;

    [Theory]
    [InlineData("AD9226", """ "analog": { "gain": 1, "offset": "-2.3 V" } """, "", 3072)]
    [InlineData(
        "AD9226",
        """ "analog": { "gain": 1, "offset": "-2.3 V" }, "converterOptions": { "twosComplement": true } """,
        """ "converter.D": { "gpio": "27..16" } """,
        3072
    )]
    [InlineData(
        "AD9226",
        """ "analog": { "gain": 8, "offset": "-19.9 V" }, "converterOptions": { "mode": "module", "reversedBits": true, "inverts": true } """,
        "",
        3072
    )]
    [InlineData(
        "AD7476A",
        """ "analog": { "gain": 2, "inverts": true, "offset": "6.425 V" } """,
        Serial
            + """, "converter.CS": { "gpio": 20 }, "converter.SCLK": { "gpio": 21 }, "converter.SDATA": { "gpio": 22 } """,
        1024
    )]
    [InlineData(
        "MCP3201",
        """ "analog": { "gain": 2, "offset": "-3.125 V" } """,
        """ "converter.D": null, "converter.CS": { "gpio": 20 }, "converter.DOUT": { "gpio": 22 } """,
        3072
    )]
    [InlineData(
        "MCP33131D",
        """ "analog": { "gain": 5, "offset": "-11.952 V" } """,
        Serial
            + """, "converter.CNVST": { "gpio": 20 }, "converter.SCLK": { "gpio": 21 }, "converter.SDO": { "gpio": 22 }, "converter.SDI": { "tied": "high" } """,
        49152
    )]
    public void A_voltage_gives_its_code_and_a_picture_comes_back(
        string converter,
        string analog,
        string wiring,
        int darkCode
    )
    {
        var noDarkSignal = new Linescan.Compiler.SourceFile(
            "ILX511.sensor.json",
            TestRigs.Extending("ILX511", """ "figures": { "darkSignal": null } """)
        );
        var compiled = TestRigs.Compile(
            "ilx511-pi5",
            $$""" "converter": "{{converter}}", "pixelRate": "max", {{analog}}, "wiring": { {{wiring}} } """,
            noDarkSignal
        );
        using (var scanner = new RigScanner(compiled, new SimulatedHost(compiled.Rig, UniformPicture.Black, seed: 0)))
        {
            Assert.Equal(darkCode, scanner.ReadLines(1).Single().Codes.Mean(), darkCode / 2000.0 + 1);
        }

        TestScans.AssertMeetsEveryLimit(compiled);
        TestScans.AssertGivesThePictureBack(compiled);
    }
}
