using Linescan.CodeFixes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Text;
using static Linescan.Tests.Generators.Analyzers.UserCode;

namespace Linescan.Tests.Generators.CodeFixes;

public class CodeFixTests
{
    private const string Each = "foreach (var l in flatbed.ReadLines()) ";

    [Theory]
    [InlineData("flatbed.PixelRate = Frequency.FromKilohertz(#);", "9000", "5000")]
    [InlineData("spectrometer.PixelRate = new Frequency(#, FrequencyUnit.Megahertz);", "0.1", "0.2")]
    [InlineData("flatbed.Exposure = Duration.FromMinutes(#);", "1 + 1", "1")]
    [InlineData(OpenSpectrometer + "s.Exposure = Duration.FromMicroseconds(#);", "2", "10")]
    [InlineData("flatbed.Gain = #;", "7", "6")]
    [InlineData("flatbed.Offset = ElectricPotential.FromMillivolts(#);", "-400", "-300")]
    [InlineData("spectrometer.ClearingPulses = #;", "-3", "0")]
    [InlineData(Each + "{ _ = l.Red[#]; }", "Flatbed.PixelsPerLine", "2699")]
    public Task The_nearest_legal_value_is_written_in_the_users_unit(string code, string wrong, string right) =>
        AssertFixes(
            code.Replace("#", wrong, StringComparison.Ordinal),
            code.Replace("#", right, StringComparison.Ordinal)
        );

    [Fact]
    public Task The_one_span_that_a_task_reads_is_copied() =>
        AssertFixes(
            Each + "{ _ = Task.Run(() => l.Codes[0] + l.Codes.IndexOf((ushort)1)); }",
            Each
                + "{ var codes = l.Codes.ToArray(); _ = Task.Run(() => codes[0] + new "
                + "System.ReadOnlySpan<ushort>(codes).IndexOf((ushort)1)); }"
        );

    [Theory]
    [InlineData(Each + "{ _ = Task.Run(() => l.Codes[0] + l.Number); }")]
    [InlineData(Each + "{ field = l; }")]
    [InlineData("office.Mode = (TCD2916BFGMode)99;")]
    public async Task No_fix_is_offered_where_no_one_answer_is_right(string code) => Assert.Null(await Fixed(code));

    private static async Task AssertFixes(string before, string after)
    {
        Assert.Equal(Wrap(after), await Fixed(before));
        Assert.Empty(await Analyze(after));
    }

    private static async Task<string?> Fixed(string code)
    {
        var diagnostic = Assert.Single(await Analyze(code));
        using var workspace = new AdhocWorkspace();
        var document = workspace.AddDocument(
            workspace.AddProject("User", LanguageNames.CSharp).Id,
            "User.cs",
            SourceText.From(Wrap(code))
        );
        var provider = new CodeFixProvider[] { new UseLegalValueFix(), new CopySpanFix() }.Single(fix =>
            fix.FixableDiagnosticIds.Contains(diagnostic.Id)
        );
        var actions = new List<CodeAction>();
        await provider.RegisterCodeFixesAsync(
            new CodeFixContext(document, diagnostic, (action, _) => actions.Add(action), CancellationToken.None)
        );
        if (actions.SingleOrDefault() is not { } offered)
        {
            return null;
        }

        var change = (await offered.GetOperationsAsync(CancellationToken.None))
            .OfType<ApplyChangesOperation>()
            .Single();
        return (await change.ChangedSolution.GetDocument(document.Id)!.GetTextAsync()).ToString();
    }
}
