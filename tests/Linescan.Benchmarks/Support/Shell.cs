using System.Diagnostics;

namespace Linescan.Benchmarks;

internal static class Shell
{
    public static string Root => FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    /// <summary>A file of this project.</summary>
    public static string Source(string path) => Path.Combine(Root, "tests/Linescan.Benchmarks", path);

    /// <summary>Runs a program to its end, and gives the seconds that it took and what it printed.</summary>
    public static (double Seconds, string Output) Run(string program, params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        var log = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? (clock.Elapsed.TotalSeconds, output)
            : throw new InvalidOperationException(
                $"{program} {string.Join(' ', arguments)} failed:\n{output}{log.Result}"
            );
    }

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Sdk.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
