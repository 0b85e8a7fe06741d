using System.Globalization;
using System.Runtime.InteropServices;
using Linescan.Tests.Support;

namespace Linescan.Benchmarks;

/// <summary>
/// The arm64 instructions that correction takes, beside the scalar reference. This program runs itself under qemu to
/// count them.
/// </summary>
internal static partial class Arm64Instructions
{
    public const string GuestArgument = "--under-qemu";

    private const int Lines = 208;

    public static void Run()
    {
        using var folder = new TemporaryFolder();
        Shell.Run(
            "cc",
            "-O2",
            "-shared",
            "-fPIC",
            Shell.Source("Correction/count_instructions.c"),
            "-o",
            folder.PathOf("count.so")
        );
        Shell.Run(
            "dotnet",
            "publish",
            Shell.Source(""),
            "-r",
            "linux-arm64",
            "--self-contained",
            "-p:RunAnalyzers=false",
            "-o",
            folder.Path,
            "--disable-build-servers"
        );
        string marks = Shell
            .Run(
                "env",
                "DOTNET_EnableWriteXorExecute=0",
                "DOTNET_TieredCompilation=0",
                "qemu-aarch64",
                "-cpu",
                "cortex-a76",
                "-L",
                "/usr/aarch64-linux-gnu",
                "-plugin",
                folder.PathOf("count.so"),
                folder.PathOf("Linescan.Benchmarks"),
                GuestArgument
            )
            .Output;
        double[] counts =
        [
            .. marks
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(count => double.Parse(count, CultureInfo.InvariantCulture)),
        ];

        // Both are counted for each sample that comes out, although ours also corrects the colours that belong to no
        // row.
        double samples = (Lines - CorrectionWork.ExtraLines) * CorrectionWork.Samples,
            ours = (counts[^2] - counts[^3]) / samples,
            scalar = (counts[^1] - counts[^2]) / samples;
        Console.WriteLine($"instructions for each sample: Linescan {ours:F2}, scalar reference {scalar:F2}");
        Score.AtMost("correction on arm64 beside the scalar reference", ours / scalar, 0.25, "of its instructions");
    }

    public static void RunAsGuest()
    {
        var work = new CorrectionWork(Lines);
        var (ours, scalar) = (work.NewPicture(), work.NewPicture());

        // The first round compiles the code, and the second is counted.
        for (int round = 0; round < 2; round++)
        {
            Array.ForEach([() => { }, work.Ours(ours), work.Scalar(scalar)], (Action pass) =>
            {
                pass();
                _ = MarkCount();
            });
        }

        Score.RequireAgreement(CorrectionWork.Agree(ours, scalar), "the scalar reference");
    }

    [LibraryImport("libc", EntryPoint = "getppid")]
    private static partial int MarkCount();
}
