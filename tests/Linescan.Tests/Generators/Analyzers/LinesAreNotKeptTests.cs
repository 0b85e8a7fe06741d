using Linescan.Tests.Support;
using Microsoft.CodeAnalysis.CSharp;
using static Linescan.Tests.Generators.Analyzers.UserCode;

namespace Linescan.Tests.Generators.Analyzers;

public class LinesAreNotKeptTests
{
    private const string Each = "foreach (var l in flatbed.ReadLines(9)) ";
    private const string Rows = "Linescan.Imaging.PageScan.ReadRows(flatbed, null!, 9)";

    [Theory]
    [InlineData(Each + "{ field = l; }", "a field")]
    [InlineData(
        "FlatbedLine? best = null; " + Each + "{ if (flag) { best = l; } } _ = best?.Number;",
        "best, which is used after the loop"
    )]
    [InlineData("var all = new List<(int, FlatbedLine)>(); " + Each + "{ all.Add((1, l)); }", "a collection")]
    [InlineData(
        "var all = new FlatbedLine[9]; await foreach (var l in flatbed.ReadLinesAsync(9)) { all[l.Number] = l; }",
        "a collection"
    )]
    [InlineData(Each + "{ _ = Task.Run(() => l.Red[0] + l.Blue[0]); }", "captured")]
    [InlineData(Each + "{ new System.Threading.Thread(() => _ = l.Number).Start(); }", "captured")]
    [InlineData("_ = flatbed.ReadLines(9).ToArray();", "ToArray keeps")]
    [InlineData("_ = flatbed.ReadLines().Take(2).OrderBy(l => l.Number);", "OrderBy keeps")]
    [InlineData(
        "_ = " + Rows + ".ToList();",
        "ToList keeps rows past their turn. The scan fills the same memory with the next row. "
            + "Copy what you need, as with row.Samples.ToArray()."
    )]
    [InlineData("_ = " + Rows + ".Select(r => r.Samples).ToList();", "ToList keeps rows")]
    [InlineData(
        "_ = " + Rows + ".Select(r => new { r.Number, Left = r.Samples.Slice(0, 9) }).ToArray();",
        "ToArray keeps rows"
    )]
    [InlineData("_ = " + Rows + ".ToDictionary(r => r.Number, r => r.Samples);", "ToDictionary keeps rows")]
    [InlineData(
        "var all = new List<ReadOnlyMemory<ushort>>(); foreach (var r in " + Rows + ") { all.Add(r.Samples); }",
        "The row is kept past its turn in a collection"
    )]
    [InlineData("foreach (var r in " + Rows + ") { _ = Task.Run(() => r.Samples.Span[0]); }", "The row is captured")]
    [InlineData("Parallel.ForEach(flatbed.ReadLines(9), l => _ = l.Red[0]);", "Parallel.ForEach keeps lines")]
    [InlineData(
        "await Parallel.ForEachAsync(flatbed.ReadLinesAsync(9), (l, _) => default);",
        "Parallel.ForEachAsync keeps lines"
    )]
    [InlineData(
        "Parallel.ForEach(System.Collections.Concurrent.Partitioner.Create(" + Rows + "), r => { });",
        "Partitioner.Create keeps rows"
    )]
    [InlineData(
        "var lines = flatbed.ReadLines(9); var good = lines.Where(l => l.Number > 0); _ = good.ToList();",
        "ToList keeps lines"
    )]
    [InlineData(
        "_ = (from l in flatbed.ReadLines(9) where l.Number > 0 select (l.Number, l)).ToList();",
        "ToList keeps lines"
    )]
    [InlineData("_ = flatbed.ReadLines(9).GroupBy(l => l.Status);", "GroupBy keeps")]
    [InlineData("_ = new Queue<FlatbedLine>(flatbed.ReadLines(9));", "The new Queue keeps")]
    [InlineData("_ = ((Linescan.ILineSource)flatbed).ReadRawLines(9).ToList();", "ToList keeps lines")]
    [InlineData("_ = ((Linescan.Carriage<FlatbedLine>)field!).ScanLines(9, start: 1).ToList();", "ToList keeps lines")]
    [InlineData("_ = ((Linescan.Carriage<FlatbedLine>)field!).ScanLines(1).Single();", "Single keeps lines")]
    [InlineData("_ = flatbed.ReadLines(9).Last(l => l.Number < 3);", "Last keeps lines")]
    public Task A_kept_line_is_warned_of(string code, string words) => AssertSays(code, "LS5004", words);

    [Theory]
    [InlineData(
        "field = flatbed.ReadLines(1).Single(); field = flatbed.ReadLines(9).First(); "
            + "field = flatbed.ReadLines(9).Last(); field = flatbed.ReadLines(1).ToList();"
    )]
    [InlineData("_ = flatbed.ReadLines(9).Select(l => l.Codes.ToArray()).ToList();")]
    [InlineData(Each + "{ field = l.Codes.ToArray(); var same = l; _ = same.Number; }")]
    [InlineData(Each + "{ if (flag) { field = l; break; } }")]
    [InlineData(Each + "{ await Task.Run(() => l.Red[0]); Parallel.For(0, 2, i => _ = l.Red[i]); }")]
    [InlineData(Each + "{ var work = Task.Run(() => l.Red[0]); work.Wait(); }")]
    [InlineData(
        "_ = "
            + Rows
            + ".Select(r => (r.Number, r.Samples.ToArray())).ToList(); _ = "
            + Rows
            + ".ToDictionary(r => r.Number, r => r.Status);"
    )]
    [InlineData(
        "_ = Linescan.Imaging.PageScan.ReadRows(flatbed, null!, 1).ToList(); _ = flatbed.ReadLines().Take(1).Where(l => flag).ToList();"
    )]
    [InlineData(
        "foreach (var r in " + Rows + ") { field = r.Samples.ToArray(); _ = Task.Run(() => (r.Number, r.Status)); }"
    )]
    [InlineData(
        "Parallel.ForEach(flatbed.ReadLines(9).Select(l => l.Codes.ToArray()), codes => { }); "
            + "Parallel.ForEach(System.IO.File.ReadLines(\"a\"), text => { });"
    )]
    [InlineData("var lines = flatbed.ReadLines(9); lines = new FlatbedLine[0]; _ = lines.ToList();")]
    [InlineData(
        "field = ((Linescan.Carriage<FlatbedLine>)field!).ScanLines(1).First(); field = flatbed.ReadLines(9).First(l => l.Number > 3);"
    )]
    public async Task A_line_used_in_its_turn_is_left_alone(string code) => Assert.Empty(await Analyze(code));

    [Theory]
    [InlineData("object[] Keep(Recording recording) => recording.ReadLines().ToArray();", "ToArray keeps lines")]
    [InlineData(
        "RecordedLine[] Keep(Recording recording) => [.. recording.ReadLines()];",
        "The collection expression keeps lines"
    )]
    public async Task A_project_without_a_rig_is_warned_too(string member, string words)
    {
        var run = GeneratorRun
            .Of($"using System.Linq; using Linescan.Imaging; class User {{ {member} }}")
            .WithLanguage(LanguageVersion.CSharp12);
        Assert.Contains(words, Assert.Single(await Checked(run).AnalyzeAsync()).Message(), StringComparison.Ordinal);
    }
}
