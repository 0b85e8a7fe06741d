namespace Linescan.Benchmarks;

/// <summary>The tool as a user has it. <c>tests/benchmark</c> packs and installs it.</summary>
internal static class InstalledTool
{
    public static string Path => System.IO.Path.Combine(Shell.Root, "artifacts/benchmark/tool/linescan");
}
