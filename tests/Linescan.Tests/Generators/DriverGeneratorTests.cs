using System.Text.Json;
using Linescan.Drivers;
using Linescan.Tests.Support;

namespace Linescan.Tests.Generators;

public class DriverGeneratorTests
{
    [Fact]
    public void The_embedded_program_is_the_compilers()
    {
        Assert.Equal(
            JsonSerializer.Serialize(TestRigs.Compile("ilx724ka-pi5").Program),
            JsonSerializer.Serialize(Flatbed.DefaultProgram)
        );
        Assert.Equal(
            JsonSerializer.Serialize(TestRigs.Compile("tcd1304-pi5").Program),
            JsonSerializer.Serialize(Spectrometer.DefaultProgram)
        );
        Assert.Equal(
            JsonSerializer.Serialize(TestRigs.Compile("tcd2964bfg-pi5").Program),
            JsonSerializer.Serialize(Film.DefaultProgram)
        );
    }

    [Fact]
    public void The_constants_are_the_datasheets()
    {
        Assert.Equal(
            (2700, 5e6, 1, 6, 0.3),
            (Flatbed.PixelsPerLine, Flatbed.MaxPixelRateHz, Flatbed.MinGain, Flatbed.MaxGain, Flatbed.MaxOffsetVolts)
        );
        Assert.Equal((45, 60, 10), (ILX724KA.Limits.T8MinNs, ILX724KA.Limits.T6MaxNs, ILX724KA.Pins.ROG_R));
        Assert.Equal(
            (42720, 5340),
            (TCD2964BFG.PixelsPerLine(TCD2964BFGMode._4800dpi), TCD2964BFG.PixelsPerLine(TCD2964BFGMode._600dpi))
        );
    }

    [Theory]
    [InlineData(typeof(Flatbed), "RedExposure BlueGain Offset Mode", "ClearingPulses")]
    [InlineData(typeof(Spectrometer), "ClearingPulses Exposure", "Gain Offset RedExposure")]
    [InlineData(typeof(Office), "RedGain", "RedExposure ClearingPulses")]
    [InlineData(typeof(FlatbedLine), "Red Green Blue RawRed", "Gray")]
    [InlineData(typeof(SpectrometerLine), "Gray RawGray", "Red")]
    public void A_type_has_what_its_parts_have_and_no_more(Type type, string present, string absent)
    {
        Assert.All(present.Split(' '), name => Assert.NotNull(type.GetProperty(name)));
        Assert.All(absent.Split(' '), name => Assert.Null(type.GetProperty(name)));
    }

    [Theory]
    [InlineData("\"pixelRate\": \"9 MHz\"", "LS2001", 16)]
    [InlineData("\"exposure\": \"1 us\"", "LS2004", 15)]
    [InlineData("\"wiring\": { \"sensor.RS\": { \"through\": null } }", "LS3004", 15)]
    public void What_cannot_work_is_an_error_at_its_place_and_the_only_one(string line, string id, int column)
    {
        var run = GeneratorRun.Of(
            "",
            ("/p/mine.rig.json", $"{{ \"formatVersion\": 1, \"extends\": \"ilx724ka-pi5\",\n  {line}\n}}")
        );
        var error = Assert.Single(run.Errors);
        var place = error.Location.GetLineSpan();
        Assert.Equal(
            (id, "/p/mine.rig.json", 2, column),
            (error.Id, place.Path, place.StartLinePosition.Line + 1, place.StartLinePosition.Character + 1)
        );
        Assert.Empty(run.CompilerComplaints);
    }

    [Fact]
    public void Every_built_in_rig_gives_code_that_compiles_without_a_warning()
    {
        var run = GeneratorRun.Of(
            "",
            [
                .. Linescan.Compiler.Reading.BuiltIn.Rigs.Select(rig =>
                    ($"/p/my-{rig.Name}.rig.json", TestRigs.Extending(rig.Name, ""))
                ),
            ]
        );
        Assert.Empty(run.Errors.Concat(run.CompilerComplaints));
        Assert.Contains("class MyTcd1304Pi5 ", run.Source("MyTcd1304Pi5"), StringComparison.Ordinal);
    }
}
