using System.Diagnostics;

namespace Linescan.Tests.Support;

/// <summary>Runs other programs. Leading NAME=value words set the environment, as in a shell.</summary>
internal static class Shell
{
    public static string Dotnet => Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    public static void Need(string program) =>
        Skip.IfNot(
            OperatingSystem.IsLinux()
                && Environment
                    .GetEnvironmentVariable("PATH")!
                    .Split(':')
                    .Any(folder => File.Exists(Path.Combine(folder, program))),
            $"{program} is not installed."
        );

    // A shell that ran the tests in the background leaves SIGINT ignored.
    public static Process Start(params string[] words) =>
        Process.Start(
            new ProcessStartInfo("env", ["--default-signal=INT", .. words])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;

    public static ToolRun Finish(this Process process)
    {
        var (output, log) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(TimeSpan.FromMinutes(5)))
        {
            process.Kill(entireProcessTree: true);
            process.WaitForExit();
        }

        return new ToolRun(process.ExitCode, output.Result, log.Result);
    }

    public static ToolRun Run(params string[] words)
    {
        using var process = Start(words);
        return process.Finish();
    }

    public static ToolRun Succeed(params string[] words)
    {
        var run = Run(words);
        Assert.True(run.Status == 0, $"{string.Join(' ', words)} gave {run.Status}:\n{run.Output}{run.Log}");
        return run;
    }

    public static void Compile(params string[] arguments)
    {
        Need("cc");
        Succeed(["cc", "-std=c11", "-Wall", "-Wextra", "-Werror", "-pthread", .. arguments]);
    }
}
