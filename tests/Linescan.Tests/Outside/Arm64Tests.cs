using System.Runtime.InteropServices;
using Linescan.Tests.Support;

namespace Linescan.Tests.Outside;

[Collection(nameof(PublishedTool))]
public class Arm64Tests
{
    private const string Libraries = "/usr/aarch64-linux-gnu";

    [SkippableFact]
    public void The_arm64_tool_with_its_helper_and_neon_scans_the_same_bytes()
    {
        Shell.Need("qemu-aarch64");
        Shell.Need("aarch64-linux-gnu-gcc");
        Skip.IfNot(
            RuntimeInformation.ProcessArchitecture == Architecture.X64
                && File.Exists($"{Libraries}/lib/libstdc++.so.6"),
            "This needs x86-64, and the C++ library for arm64."
        );
        using var folder = new TemporaryFolder();

        // The libraries are the same for every processor, and were built with the tests.
        Shell.Succeed(
            Shell.Dotnet,
            "publish",
            Repository.PathOf("sdk/Linescan.Cli"),
            "-r",
            "linux-arm64",
            "--self-contained",
            "-p:RunAnalyzers=false",
            "-c",
            PublishedTool.Configuration,
            "-p:BuildProjectReferences=false",
            "-o",
            folder.PathOf("tool"),
            "-nodeReuse:false"
        );
        string[] scan = ["scan", TestRigs.Flatbed, "--simulate", "--lines", "4", "--seed", "3", "-o"];

        // The loader tells which libraries it starts, and the JIT compiler lists the code that it makes for the
        // kernels.
        var arm = Shell.Succeed([
            "DOTNET_JitDisasm=Linescan.Imaging.Lanes:* Linescan.Imaging.ZoneKernel*:*",
            $"DOTNET_JitStdOutFile={folder.PathOf("jit.txt")}",
            "DOTNET_EnableWriteXorExecute=0",
            "qemu-aarch64",
            "-cpu",
            "cortex-a76",
            "-L",
            Libraries,
            "-E",
            "LD_DEBUG=bindings",
            folder.PathOf("tool/Linescan.Cli"),
            .. scan,
            folder.PathOf("arm64.tif"),
        ]);

        Assert.Equal(0, ToolRun.Of([.. scan, folder.PathOf("x64.tif")]).Status);
        Assert.Equal(File.ReadAllBytes(folder.PathOf("x64.tif")), File.ReadAllBytes(folder.PathOf("arm64.tif")));
        Assert.Matches(@"liblinescan-drain-arm64\.so.*linescan_drain_take", arm.Log);
        Assert.Matches(@"fmul +v\d+\.4s", File.ReadAllText(folder.PathOf("jit.txt")));
    }
}
