using static Linescan.Tests.Generators.Analyzers.UserCode;

namespace Linescan.Tests.Generators.Analyzers;

public class LinesAreNotKeptTests
{
    private const string Each = "foreach (var l in flatbed.ReadLines(9)) ";

    [Theory]
    [InlineData(Each + "{ field = l; }", "a field")]
    [InlineData("FlatbedLine? best = null; " + Each + "{ if (flag) { best = l; } } _ = best?.Number;", "best, which is used after the loop")]
    [InlineData("var all = new List<(int, FlatbedLine)>(); " + Each + "{ all.Add((1, l)); }", "a collection")]
    [InlineData("var all = new FlatbedLine[9]; await foreach (var l in flatbed.ReadLinesAsync(9)) { all[l.Number] = l; }", "a collection")]
    [InlineData(Each + "{ _ = Task.Run(() => l.Red[0] + l.Blue[0]); }", "captured")]
    [InlineData(Each + "{ new System.Threading.Thread(() => _ = l.Number).Start(); }", "captured")]
    [InlineData("_ = flatbed.ReadLines(9).ToArray();", "ToArray keeps")]
    [InlineData("_ = flatbed.ReadLines().Take(2).OrderBy(l => l.Number);", "OrderBy keeps")]
    public Task A_kept_line_is_warned_of(string code, string words) => AssertSays(code, "LS5004", words);

    [Theory]
    [InlineData("field = flatbed.ReadLines(1).Single(); field = flatbed.ReadLines(9).First(); field = flatbed.ReadLines(9).Last(); field = flatbed.ReadLines(1).ToList();")]
    [InlineData("_ = flatbed.ReadLines(9).Select(l => l.Codes.ToArray()).ToList();")]
    [InlineData(Each + "{ field = l.Codes.ToArray(); var same = l; _ = same.Number; }")]
    [InlineData(Each + "{ if (flag) { field = l; break; } }")]
    [InlineData(Each + "{ await Task.Run(() => l.Red[0]); Parallel.For(0, 2, i => _ = l.Red[i]); }")]
    [InlineData(Each + "{ var work = Task.Run(() => l.Red[0]); work.Wait(); }")]
    public async Task A_line_used_in_its_turn_is_left_alone(string code) => Assert.Empty(await Analyze(code));
}
