using static Linescan.Tests.Generators.Analyzers.UserCode;

namespace Linescan.Tests.Generators.Analyzers;

public class PixelsExistTests
{
    private const string Gray = "s.Mode = TCD2916BFGMode.Bw600dpiLowGainBitClamp; ";

    // The ILX724KA has 3 × 2700 pixels; the TCD2916BFG has 10680, and half of them at 600 dpi.
    [Theory]
    [InlineData("foreach (var l in flatbed.ReadLines()) { _ = l.Red[2700]; }", "LS5002", "0 to 2699")]
    [InlineData("_ = flatbed.ReadLines().Select(l => l.Codes[8100]);", "LS5002", "0 to 8099")]
    [InlineData("_ = office.ReadLines(1).Single().RawGray[-1];", "LS5002", "0 to 10679")]
    [InlineData(OpenOffice + Gray + "foreach (var l in s.ReadLines()) { _ = l.Gray[5340]; }", "LS5002", "0 to 5339")]
    [InlineData(
        OpenOffice + "var l = s.ReadLines(1).Single(); " + Gray + "_ = l.Gray[0];",
        "LS5003",
        "has no Gray channel. It gives Red, Green and Blue."
    )]
    [InlineData(
        OpenOffice + Gray + "await foreach (var l in s.ReadLinesAsync()) { _ = l.RawRed[0]; }",
        "LS5003",
        "has no Red channel"
    )]
    [InlineData(OpenOffice + Gray + "_ = s.RedGain;", "LS5003", "has no Red channel")]
    public Task What_the_line_lacks_is_refused(string code, string id, string words) => AssertSays(code, id, words);

    [Theory]
    [InlineData("foreach (var l in flatbed.ReadLines()) { _ = l.Red[2699] + l.Codes[8099] + l.Red[^1]; }")]
    [InlineData("foreach (var l in office.ReadLines()) { _ = l.Gray[10679]; }")]
    [InlineData(OpenOffice + "foreach (var l in s.ReadLines()) { _ = l.Number > 0 ? l.Gray[0] : 0; " + Gray + "}")]
    [InlineData(
        OpenOffice + "foreach (var l in s.ReadLines()) { _ = l.Format.Channels.Count == 1 ? l.Gray[0] : l.Red[0]; }"
    )]
    [InlineData(OpenOffice + "foreach (var l in s.ReadLines()) { _ = nameof(l.Gray); }")]
    public async Task What_may_exist_is_left_alone(string code) => Assert.Empty(await Analyze(code));
}
