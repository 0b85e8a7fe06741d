using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Linescan.Cli;
using Linescan.Cli.Interaction;
using Linescan.Tests.Support;

namespace Linescan.Tests.Cli.Live;

/// <summary><c>linescan serve</c> on the simulator, in this process and on a free port.</summary>
internal sealed class Served : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly CancellationTokenSource _stop = new();
    private readonly Task<int> _run;

    public Served(TemporaryFolder folder, string rig, params string[] options)
    {
        var (output, log) = (new FirstLine(), new StringWriter());
        string[] arguments =
        [
            "serve",
            rig,
            "--simulate",
            "--json",
            "--folder",
            folder.PathOf("scans"),
            .. options.Contains("--port") ? options : [.. options, "--port", "0"],
        ];
        _run = Task.Factory.StartNew(
            () => Tool.Run(arguments, new Terminal(output, log, null, _stop.Token)),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        Task.WaitAny([_run, output.Text.Task], Patience);
        Assert.True(
            output.Text.Task.IsCompleted
                && log.ToString() is var said
                && !said.Contains("linescan:", StringComparison.Ordinal),
            log.ToString()
        );
        Printed = new Uri((string)JsonNode.Parse(output.Text.Task.Result)!["url"]!);
        Client = new HttpClient(new HttpClientHandler { UseProxy = false })
        {
            BaseAddress = new Uri($"http://127.0.0.1:{Printed.Port}/"),
        };
    }

    public Uri Printed { get; }

    public HttpClient Client { get; }

    public async Task<JsonNode> State() => (await Client.GetFromJsonAsync<JsonNode>("api/state"))!;

    public async Task<HttpStatusCode> Post(string path, object? body = null) =>
        (await Client.PostAsJsonAsync("api/" + path, body ?? new { })).StatusCode;

    public async Task<JsonNode> Until(Func<JsonNode, bool> holds)
    {
        using var patience = new CancellationTokenSource(Patience);
        for (; ; await Task.Delay(20, patience.Token))
        {
            if (await State() is var state && holds(state))
            {
                return state;
            }
        }
    }

    public void Dispose()
    {
        Client.Dispose();
        _stop.Cancel();
        Assert.True(_run.Wait(Patience));
        Assert.Equal(0, _run.Result);
    }

    private sealed class FirstLine : StringWriter
    {
        public TaskCompletionSource<string> Text { get; } = new();

        public override void WriteLine(string? value) => Text.TrySetResult(value!);
    }
}
