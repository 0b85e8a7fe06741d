using Linescan.Tests.Support;

namespace Linescan.Tests.Scripts;

/// <summary>tests/summarize, which gives the verdict on a run of these tests.</summary>
public class SummaryTests
{
    private const string Passed =
        """<UnitTestResult executionId="1" testName="Sound" outcome="Passed" testListId="2" />""";
    private const string Failed =
        """<UnitTestResult executionId="1" testName="Broken" outcome="Failed" testListId="2" />""";
    private const string NoData = "The EMVA 1288 reference set is not beside the checkout.";

    [SkippableFact]
    public void A_skip_fails_a_strict_run_and_is_named()
    {
        var run = Summarize(
            ["--strict"],
            Passed,
            Skipped("Viewer", "vips is not installed."),
            Skipped("Reference", NoData)
        );
        Assert.Equal(1, run.Status);
        Assert.Contains("Viewer: vips is not installed.", run.Output, StringComparison.Ordinal);
        Assert.EndsWith("\n1 skipped\n1 passed, 1 failed\n", run.Output, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_skip_without_a_reason_fails_a_strict_run() =>
        Assert.Equal(1, Summarize(["--strict"], Skipped("Reference", NoData), Skipped("Mute", ""), Passed).Status);

    [SkippableFact]
    public void Missing_outside_data_does_not_fail_a_strict_run()
    {
        var run = Summarize(["--strict"], Skipped("Reference", NoData), Passed);
        Assert.Equal((0, "1 skipped\n1 passed, 0 failed\n"), (run.Status, run.Output));
    }

    [SkippableFact]
    public void An_ordinary_run_may_skip_anything()
    {
        var run = Summarize([], Passed, Skipped("Viewer", "vips is not installed."));
        Assert.Equal((0, "1 skipped\n1 passed, 0 failed\n"), (run.Status, run.Output));
    }

    [SkippableFact]
    public void A_failure_or_no_test_at_all_fails_any_run() =>
        Assert.Equal((1, 1), (Summarize([], Passed, Failed).Status, Summarize([]).Status));

    [Fact]
    public void Each_allowed_reason_is_one_that_a_test_gives()
    {
        var sources = Directory
            .GetFiles(Repository.PathOf("tests/Linescan.Tests"), "*.cs", SearchOption.AllDirectories)
            .Where(path => Path.GetFileName(path) != $"{nameof(SummaryTests)}.cs")
            .Select(File.ReadAllText)
            .ToList();
        var reasons = File.ReadLines(Repository.PathOf("tests/allowed-skips.txt")).Where(line => !line.StartsWith('#'));
        Assert.All(reasons, reason =>
            Assert.Contains(sources, source => source.Contains($"\"{reason}\"", StringComparison.Ordinal))
        );
    }

    private static string Skipped(string name, string reason) =>
        $"""
            <UnitTestResult executionId="1" testName="{name}" outcome="NotExecuted" testListId="2">
              <Output>
                <ErrorInfo>
                  <Message>{reason}</Message>
                </ErrorInfo>
              </Output>
            </UnitTestResult>
            """;

    private static ToolRun Summarize(string[] options, params string[] results)
    {
        Shell.Need("bash");
        using var folder = new TemporaryFolder();
        string file = folder.Write(
            "run.trx",
            $"<TestRun>\n<Results>\n{string.Join('\n', results)}\n</Results>\n</TestRun>\n"
        );
        return Shell.Run([Repository.PathOf("tests/summarize"), .. options, file]);
    }
}
