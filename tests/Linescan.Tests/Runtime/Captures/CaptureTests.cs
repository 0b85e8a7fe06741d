using System.Text;
using System.Text.Json.Nodes;
using Linescan.Tests.Support;

namespace Linescan.Tests.Runtime.Captures;

/// <summary>Runs <c>verify TCD1304</c> on captures that a test writes.</summary>
public abstract class CaptureTests : IDisposable
{
    private protected TemporaryFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static JsonNode Limit(ToolRun run, string symbol) =>
        (run.Json["limits"] ?? throw new InvalidOperationException(run.Log))
            .AsArray()
            .Single(limit => (string?)limit!["symbol"] == symbol)!;

    /// <summary>ICG falls at 1 µs, SH is high from 1.5 to 3 µs, and ICG rises at 5 µs.</summary>
    private protected static void AssertTransfer(ToolRun run, double tolerance = 0)
    {
        Assert.Equal(500, (double)Limit(run, "t2")["actualNs"]!, tolerance);
        Assert.Equal(1500, (double)Limit(run, "t3")["actualNs"]!, tolerance);
        Assert.Equal(2000, (double)Limit(run, "t1")["actualNs"]!, tolerance);
        Assert.Equal(0, run.Status);
    }

    private protected static (int Sh, int Icg) LevelsAt(double ns) =>
        (ns is >= 1500 and < 3000 ? 1 : 0, ns is >= 1000 and < 5000 ? 0 : 1);

    private protected static void AssertRefused(ToolRun run, string cause)
    {
        Assert.Equal(1, run.Status);
        Assert.Contains(cause, Assert.Single(run.LogLines));
    }

    private protected ToolRun Verify(string capture, string options = "") =>
        Verify(Encoding.UTF8.GetBytes(capture), options);

    private protected ToolRun Verify(byte[] capture, string options = "")
    {
        File.WriteAllBytes(Folder.PathOf("capture"), capture);
        return ToolRun.Of([
            "verify",
            "TCD1304",
            Folder.PathOf("capture"),
            "--json",
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);
    }
}
