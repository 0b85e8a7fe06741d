using Linescan.Compiler.Definitions;
using Linescan.Tests.Compiler.Reading;
using Linescan.Tests.Support;
using static Linescan.Tests.Compiler.Reading.UserFiles;

namespace Linescan.Tests.Imaging.Characterizing;

[Collection(nameof(Schemas))]
public class FigureDefinitionTests
{
    [Theory]
    [InlineData(
        "ilx724ka-pi5",
        "HalfRangeInBlocks OddAgainstEven AboveMean PixelDeviation WeakestPixel OverDarkSignal"
    )]
    [InlineData(
        "upd3734a-pi5",
        "LargestDeviation OddAgainstEven LargestDeviation PixelDeviation LinearityLost OverDsnu"
    )]
    [InlineData(
        "tcd2723bfg-pi5",
        "LargestDeviation OddAgainstEven AboveMean NeighbourDifference WeakestPixel OverNoise"
    )]
    [InlineData("tcd2916bfg-pi5", "LargestDeviation MeanStep AboveMean NeighbourDifference WeakestPixel OverNoise")]
    [InlineData("tcd2964bfg-pi5", "LargestDeviation MeanStep AboveMean NeighbourDifference WeakestPixel OverNoise")]
    public void Each_sensor_has_the_formulas_of_its_datasheet(string rig, string formulas) =>
        Assert.Equal(
            formulas,
            string.Join(
                ' ',
                "prnu registerImbalance dsnu noise saturation dynamicRange".Split(' ').Select(FiguresOf(rig).FormulaOf)
            )
        );

    // 5% of 1.87 lx·s, at 0.7 V/lx·s.
    [Fact]
    public void A_share_of_the_saturation_exposure_gives_each_colour_its_own_level() =>
        Assert.Equal(0.0654, FiguresOf("tcd2964bfg-pi5").LevelOf("neighbourStep", Channel.Blue), 0.0002);

    [Theory]
    [InlineData(""" "prnu": { "formula": "LARGESTDEVIATION", "at": "25%" } """, true)]
    [InlineData(""" "prnu": { "formula": "meanStep" } """, false)]
    [InlineData(""" "prnu": { "at": "5 ms" } """, false)]
    [InlineData(""" "noise": { "lines": 1 } """, false)]
    [InlineData(""" "lag": { "formula": "aboveMean" } """, false)]
    [InlineData(""" "dynamicRange": { "typ": "60 dB" } """, false)]
    public void Schema_and_reader_agree_on_a_formula(string row, bool isRight)
    {
        var file = Changing("ILX724KA.sensor.json", $$""" "figures": { {{row}} } """);
        Assert.Equal((isRight, isRight), (Schemas.Accept(file), !Faults(file).Any()));
    }

    private static Figures FiguresOf(string rig) => TestRigs.Read(rig).Sensor.Modes[0].Figures;
}
