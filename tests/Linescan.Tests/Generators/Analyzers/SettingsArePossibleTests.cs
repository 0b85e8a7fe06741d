using Linescan.Drivers;
using Linescan.Tests.Support;
using UnitsNet;
using static Linescan.Tests.Generators.Analyzers.UserCode;

namespace Linescan.Tests.Generators.Analyzers;

public class SettingsArePossibleTests
{
    // A colour line of the TCD2916BFG has over 10680 pixels: 2.2 ms at 5 MHz and 11 ms at 1 MHz. At 300 dpi it has a
    // quarter of them.
    private const string Slow = "s.PixelRate = Frequency.FromMegahertz(1); ";
    private const string Short = "s.Exposure = Duration.FromMilliseconds(5); ";

    [Theory]
    [InlineData("flatbed.PixelRate = Frequency.FromMegahertz(9);", "fastest rate is 5 MHz")]
    [InlineData(
        "const int K = 9000; flatbed.PixelRate = new Frequency(K, FrequencyUnit.Kilohertz);",
        "cannot run at 9 MHz"
    )]
    [InlineData("spectrometer.PixelRate = Frequency.From(1e5, FrequencyUnit.Hertz);", "slowest rate is 200 kHz")]
    [InlineData("flatbed.RedExposure = Duration.FromMinutes(2);", "to 60 s")]
    [InlineData("flatbed.Exposure = Duration.Zero;", "LS2004")]
    [InlineData("flatbed.BlueGain = 7;", "Choose from 1 to 6")]
    [InlineData("flatbed.Offset = ElectricPotential.FromMillivolts(-400);", "-300 mV to 300 mV")]
    [InlineData("spectrometer.ClearingPulses = -1;", "from 0 to 10000")]
    [InlineData("office.Mode = (TCD2916BFGMode)99;", "no mode number 99")]
    [InlineData("office.Exposure = Duration.FromMicroseconds(100);", "shorter than a line")]
    [InlineData(OpenOffice + "s.Exposure = Duration.FromMilliseconds(1);", "shorter than a line")]
    [InlineData(OpenOffice + Slow + Short, "shorter than a line")]
    [InlineData(OpenOffice + Slow + "if (flag) { " + Short + "}", "shorter than a line")]
    [InlineData(OpenOffice + "s.UseFastestRate(); " + Short + Slow, "shorter than a line")]
    [InlineData(
        OpenOffice
            + "s.Mode = TCD2916BFGMode.Color300dpiBitClamp; "
            + Slow
            + Short
            + "s.Mode = TCD2916BFGMode.Color1200dpiBitClamp;",
        "shorter than a line"
    )]
    public Task An_impossible_constant_is_refused(string code, string words) => AssertSays(code, "LS5001", words);

    [Theory]
    [InlineData("flatbed.PixelRate = Frequency.FromMegahertz(5); flatbed.Gain = 6; flatbed.Gain = number;")]
    [InlineData("office.Exposure = Duration.FromMilliseconds(1);")]
    [InlineData(OpenOffice + "s.Mode = TCD2916BFGMode.Color300dpiBitClamp; " + Slow + Short)]
    [InlineData(OpenOffice + Slow + "s.UseFastestRate(); " + Short)]
    [InlineData(OpenOffice + Slow + "s.PixelRate = Frequency.FromHertz(number); " + Short)]
    [InlineData(OpenOffice + "if (flag) { " + Slow + "} " + Short)]
    [InlineData(OpenOffice + "field = s; " + Slow + "await Task.Yield(); " + Short)]
    [InlineData(OpenOffice + Slow + "Hurry(); " + Short + "void Hurry() => s.UseFastestRate();")]
    [InlineData(OpenOffice + Slow + "for (int i = 0; i < 2; i++) { if (i > 0) { " + Short + "} s.UseFastestRate(); }")]
    [InlineData("var s = Office.Simulate(); " + Slow + "s = office; " + Short)]
    public async Task What_may_work_is_left_alone(string code) => Assert.Empty(await Analyze(code));

    [Fact]
    public async Task The_message_is_the_exceptions()
    {
        using var scanner = Flatbed.Simulate();
        double nine = 9;
        var thrown = Assert.Throws<ArgumentOutOfRangeException>(() =>
            scanner.PixelRate = Frequency.FromMegahertz(nine)
        );
        Assert.Equal(
            thrown.Message,
            Assert.Single(await Analyze(OpenFlatbed + "s.PixelRate = Frequency.FromMegahertz(9);")).Message()
        );
    }

    [Fact]
    public async Task Rigs_of_one_name_are_told_apart()
    {
        const string Code = """
            class User
            {
                void Run(Linescan.Drivers.Fast.Bench fast, Linescan.Drivers.Slow.Bench slow)
                {
                    fast.PixelRate = UnitsNet.Frequency.FromMegahertz(2);
                    slow.PixelRate = UnitsNet.Frequency.FromMegahertz(2);
                }
            }
            """;
        var run = Checked(GeneratorRun.Of(Code, Rig("fast/bench", "ilx724ka-pi5"), Rig("slow/bench", "tcd1304-pi5")));
        Assert.Contains(
            "TCD1304 cannot run at 2 MHz",
            Assert.Single(await run.AnalyzeAsync()).Message(),
            StringComparison.Ordinal
        );
    }
}
