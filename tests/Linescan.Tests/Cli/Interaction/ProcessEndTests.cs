using System.Diagnostics;
using Linescan.Cli;
using Linescan.Imaging;
using Linescan.Tests.Support;

namespace Linescan.Tests.Cli.Interaction;

/// <summary>
/// How the tool ends when its streams or folders fail, or a signal comes. Most run it as a process of its own.
/// </summary>
public sealed class ProcessEndTests : IDisposable
{
    private static readonly string[] LongTrace = ["timing", "tcd1304-pi5", "--exposure", "20s", "--lines", "2", "-o"];

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [InlineData("linescan list >/dev/full", "no space left")]
    [InlineData("linescan check tcd1304-pi5 --json >/dev/full", "no space left")]
    [InlineData("linescan --help >/dev/full", "no space left")]
    [InlineData("linescan describe TCD1304 >&-", "it is closed")]
    [InlineData("mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; linescan list >&4", "has closed it")]
    [InlineData(
        "mkdir gone; cd gone; rmdir ../gone; linescan timing tcd1304-pi5 -o a.vcd",
        "working folder has been deleted"
    )]
    [InlineData("mkdir gone; cd gone; rmdir ../gone; linescan verify TCD1304 a.vcd", "working folder has been deleted")]
    public void A_lost_stream_or_folder_gives_one_line_and_status_1(string script, string cause)
    {
        var run = RunScript(script);
        Assert.Equal(1, run.Status);
        Assert.Contains(cause, Assert.Single(run.LogLines), StringComparison.OrdinalIgnoreCase);
    }

    [SkippableTheory]
    [InlineData("2>/dev/full")]
    [InlineData("2>&-")]
    [InlineData(">&- 2>&- <&-")]
    public void A_scan_is_kept_when_its_log_fails(string redirection)
    {
        Assert.Equal(1, RunScript($"linescan scan ilx511-pi5 --simulate --lines 4 -o a.png {redirection}").Status);
        Assert.Equal(4, Picture.Load(_folder.PathOf("a.png")).Height);
    }

    [SkippableFact]
    public void Whole_paths_work_from_a_deleted_folder()
    {
        _folder.Write("my.rig.json", TestRigs.Extending("tcd1304-pi5", ""));
        var run = RunScript(
            "here=$PWD; mkdir gone; cd gone; rmdir ../gone; linescan timing $here/my.rig.json -o $here/a.pio"
        );
        Assert.Equal((0, true), (run.Status, File.Exists(_folder.PathOf("a.pio"))));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_output_whose_folder_is_deleted_fails(bool growsUnderItsOwnName)
    {
        string folder = Directory.CreateDirectory(_folder.PathOf("out")).FullName;
        using var file = OutputFile.Create(Path.Combine(folder, "a.lsr"), growsUnderItsOwnName);
        Directory.Delete(folder, recursive: true);
        Assert.Contains("deleted", Assert.Throws<LinescanException>(file.Commit).Message);
    }

    [SkippableTheory]
    [InlineData("HUP")]
    [InlineData("INT")]
    [InlineData("TERM")]
    [InlineData("QUIT")]
    public void A_signal_leaves_no_temporary_file(string signal)
    {
        using var process = StartTool([.. LongTrace, _folder.PathOf("a.vcd")]);
        AssertCancelled(process, signal);
        Assert.Empty(Directory.GetFiles(_folder.Path));
    }

    [SkippableFact]
    public void A_command_that_waits_on_a_pipe_is_ended_too()
    {
        Shell.Need("mkfifo");
        Shell.Succeed("mkfifo", _folder.PathOf("frames"));
        using var process = StartTool("spectrum", _folder.PathOf("frames"), "-o", _folder.PathOf("a.csv"));
        AssertCancelled(process, "INT");
        Assert.Equal([_folder.PathOf("frames")], Directory.GetFiles(_folder.Path));
    }

    [Fact]
    public async Task A_trace_stops_within_its_line()
    {
        using var cancellation = new CancellationTokenSource();
        var run = Task.Run(() => ToolRun.Until(cancellation.Token, [.. LongTrace, _folder.PathOf("a.vcd")]));
        using var trace = new FileStream(
            AwaitTemporaryFile(),
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete
        );

        // By then the first readout is over, and the exposure has begun.
        Assert.True(SpinWait.SpinUntil(() => trace.Length > 16 << 20, Live.Served.Patience));
        await cancellation.CancelAsync();
        long written = trace.Length;

        // The whole line is over a gigabyte. One buffer may have been on its way.
        Assert.Equal(1, (await run).Status);
        Assert.InRange(trace.Length - written, 0, 1 << 20);
    }

    private static Process StartTool(params string[] arguments)
    {
        Shell.Need("kill");
        return Shell.Start(["--default-signal", Shell.Dotnet, typeof(Tool).Assembly.Location, .. arguments]);
    }

    private string AwaitTemporaryFile()
    {
        Assert.True(
            SpinWait.SpinUntil(() => Directory.GetFiles(_folder.Path, ".linescan-*").Length > 0, Live.Served.Patience)
        );
        return Directory.GetFiles(_folder.Path, ".linescan-*")[0];
    }

    private void AssertCancelled(Process process, string signal)
    {
        AwaitTemporaryFile();
        Shell.Succeed("kill", "-" + signal, $"{process.Id}");
        var run = process.Finish();
        Assert.Equal((1, "linescan: Cancelled."), (run.Status, run.LogLines[^1]));
    }

    private ToolRun RunScript(string script)
    {
        Shell.Need("bash");
        return Shell.Run(
            $"HOST={Shell.Dotnet}",
            $"TOOL={typeof(Tool).Assembly.Location}",
            "LC_ALL=C",
            "bash",
            "-c",
            $"linescan() {{ \"$HOST\" \"$TOOL\" \"$@\"; }}; cd \"$0\"; {script}",
            _folder.Path
        );
    }
}
