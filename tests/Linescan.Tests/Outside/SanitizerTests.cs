using Linescan.Tests.Support;

namespace Linescan.Tests.Outside;

public class SanitizerTests
{
    [SkippableTheory]
    [InlineData("address,undefined")]
    [InlineData("thread")]
    public void The_native_drain_passes(string sanitizers)
    {
        using var folder = new TemporaryFolder();
        string native = Repository.PathOf("sdk/Linescan.RaspberryPi/native"),
            program = folder.PathOf("drain_test");
        Shell.Compile([
            "-g",
            "-O1",
            $"-fsanitize={sanitizers}",
            "-fno-sanitize-recover=all",
            "-I",
            native,
            Repository.PathOf("tests/outside/drain_test.c"),
            .. Directory.GetFiles(native, "*.c"),
            "-o",
            program,
        ]);

        // Older sanitizers cannot cope with the random addresses of newer kernels.
        var run =
            Shell.Run("setarch", "-R", "true").Status == 0 ? Shell.Run("setarch", "-R", program) : Shell.Run(program);

        Skip.If(
            run.Log.Contains("unexpected memory mapping", StringComparison.Ordinal),
            "This kernel's address layout defeats the thread sanitizer."
        );
        Assert.True(run is { Status: 0, Output: "passed\n", Log: "" }, $"Status {run.Status}: {run.Log}");
    }
}
