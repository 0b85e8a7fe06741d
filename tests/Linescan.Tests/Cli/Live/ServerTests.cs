using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using Linescan.Cli.Live;
using Linescan.Imaging;
using Linescan.Tests.Support;

namespace Linescan.Tests.Cli.Live;

public sealed class ServerTests : IDisposable
{
    private const string Rig = "ilx511-pi5";

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("Host", "scanner.example")]
    [InlineData("Host", "localhost.example")]
    [InlineData("Origin", "http://other.example")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    public async Task A_foreign_request_neither_reads_nor_controls(string header, string value)
    {
        using var served = new Served(_folder, Rig);
        served.Client.DefaultRequestHeaders.TryAddWithoutValidation(header, value);
        Assert.Equal(
            (HttpStatusCode.Forbidden, HttpStatusCode.Forbidden),
            (
                await served.Post("settings", new { exposure = "9 ms" }),
                (await served.Client.GetAsync("api/state")).StatusCode
            )
        );
        served.Client.DefaultRequestHeaders.Clear();
        Assert.Equal(("127.0.0.1", "2.11 ms"), (served.Printed.Host, (string)(await served.State())["exposure"]!));
    }

    [Theory]
    [InlineData("text/plain", "{}", HttpStatusCode.Forbidden)]
    [InlineData("application/json", "{", HttpStatusCode.BadRequest)]
    [InlineData("application/json", "null", HttpStatusCode.BadRequest)]
    [InlineData("application/json", """{ "gain": "much" }""", HttpStatusCode.BadRequest)]
    [InlineData("application/json", """{ "mode": "none" }""", HttpStatusCode.BadRequest)]
    [InlineData("application/json", """{ "exposure": "0 s" }""", HttpStatusCode.BadRequest)]
    public async Task A_form_or_a_broken_request_is_refused_with_a_reason(
        string type,
        string body,
        HttpStatusCode status
    )
    {
        using var served = new Served(_folder, Rig);
        var response = await served.Client.PostAsync("api/settings", new StringContent(body, Encoding.UTF8, type));
        Assert.Equal(status, response.StatusCode);
        Assert.NotEmpty((string)(await response.Content.ReadFromJsonAsync<JsonNode>())!["error"]!);
    }

    [Fact]
    public async Task Beyond_loopback_each_request_needs_the_token()
    {
        using var served = new Served(_folder, Rig, "--address", "0.0.0.0");
        foreach (string path in new[] { "", "api/state", "main.js", "?token=" + new string('0', 32) })
        {
            Assert.Equal(HttpStatusCode.Unauthorized, (await served.Client.GetAsync(path)).StatusCode);
        }

        Assert.Matches(@"^\?token=[0-9a-f]{32}$", served.Printed.Query);
        Assert.Contains("<title>Linescan", await served.Client.GetStringAsync(served.Printed.Query));
        Assert.Equal(HttpStatusCode.OK, await served.Post("cancel"));
    }

    [Fact]
    public void A_port_that_is_taken_gets_one_line()
    {
        using var served = new Served(_folder, Rig);
        Assert.Contains(
            "Choose another --port",
            Assert.Single(ToolRun.Of("serve", Rig, "--simulate", "--port", $"{served.Printed.Port}").LogLines)
        );
    }

    [Fact]
    public async Task It_serves_its_own_scans_alone_and_writes_over_none()
    {
        Directory.CreateDirectory(_folder.PathOf("scans"));
        _folder.Write("scans/scan-0001.tif", "from another day");
        _folder.Write("secret.tif", "not a scan");
        using var served = new Served(_folder, Rig);
        await served.Post("scan", new { rows = 3 });
        await served.Until(state => state["scans"]!.AsArray().Count == 1);

        Assert.Equal(
            File.ReadAllBytes(_folder.PathOf("scans/scan-0002.tif")),
            await served.Client.GetByteArrayAsync("scans/scan-0002.tif")
        );
        Assert.Equal("from another day", File.ReadAllText(_folder.PathOf("scans/scan-0001.tif")));
        foreach (string path in new[] { "scans/scan-0001.tif", "scans/..%2Fsecret.tif", "secret.tif" })
        {
            Assert.Equal(HttpStatusCode.NotFound, (await served.Client.GetAsync(path)).StatusCode);
        }
    }

    [Fact]
    public async Task Of_many_scans_asked_for_at_once_one_starts_and_cancelling_leaves_no_file()
    {
        using var served = new Served(_folder, Rig);
        var answers = await Task.WhenAll(
            Enumerable.Range(0, 6).Select(_ => served.Post("scan", new { rows = 1_000_000 }))
        );
        Assert.Equal(
            (1, 5),
            (
                answers.Count(answer => answer == HttpStatusCode.OK),
                answers.Count(answer => answer == HttpStatusCode.Conflict)
            )
        );
        Assert.Equal(HttpStatusCode.Conflict, await served.Post("settings", new { exposure = "9 ms" }));

        await served.Until(state => (int)state["job"]!["done"]! > 0);
        await served.Post("cancel");
        Assert.Equal("Cancelled.", (string)(await served.Until(state => state["job"] is null))["notice"]!["text"]!);
        Assert.Empty(Directory.GetFiles(_folder.PathOf("scans")));
    }

    [Fact]
    public async Task Browsers_that_stop_reading_or_vanish_cost_no_line()
    {
        using var served = new Served(_folder, Rig);
        using TcpClient stalled = new("127.0.0.1", served.Printed.Port) { ReceiveBufferSize = 1024 },
            vanishing = new("127.0.0.1", served.Printed.Port);
        byte[] requests = Encoding.ASCII.GetBytes(
            string.Concat(Enumerable.Repeat("GET /api/line?columns=4096 HTTP/1.1\r\nHost: localhost\r\n\r\n", 500))
        );
        await stalled.GetStream().WriteAsync(requests);
        await vanishing.GetStream().WriteAsync(requests);
        await served.Post("scan", new { rows = 400 });
        vanishing.Client.Close(0);

        var state = await served.Until(state => state["job"] is null);
        Assert.Equal((400, 0, 0), ((int)state["scans"]![0]!["height"]!, (int)state["lost"]!, (int)state["late"]!));
    }

    [Fact]
    public async Task The_lamp_switches_and_darkness_is_diagnosed()
    {
        using var served = new Served(
            _folder,
            _folder.Write("lit.rig.json", TestRigs.Extending(Rig, "\"lamp\": { \"gpio\": 7 }"))
        );
        async Task<int> Highest() =>
            (await served.Client.GetAsync("api/line?columns=1")) is { StatusCode: HttpStatusCode.OK } line
                ? (int)(await line.Content.ReadFromJsonAsync<JsonNode>())!["channels"]![0]!["high"]![0]!
                : await Highest();
        Assert.InRange(await Highest(), 1000, 4095);
        await served.Post("settings", new { lamp = false });
        Assert.Contains(
            "The line is dark",
            (string)
                (await served.Until(state => Highest().Result < 100 && state["diagnosis"] is not null))["diagnosis"]!
        );
    }

    // Of the steps between pixels two apart, one in 1023 is 1000 high, or ten are 100; the mean is about 1500.
    [Theory]
    [InlineData(2, 0.0208)]
    [InlineData(20, 0.0064)]
    public void A_view_keeps_the_extremes_and_its_focus_rises_with_a_sharper_edge(int blur, double focus)
    {
        var compiled = TestRigs.Compile("s11639-pi5");
        ushort[] codes =
        [
            .. Enumerable
                .Range(0, 2048)
                .Select(pixel => (ushort)(1000 + Math.Clamp(1000 * ((pixel - 1024) / 2) * 2 / blur, 0, 1000))),
        ];
        var view = LineView.Of(
            new Snapshot(
                1,
                new CopiedLine(codes, [0]),
                new LineShape(compiled, compiled.Program, SignalLimit.Stated(compiled.Setup, compiled.Program))
            ),
            0,
            int.MaxValue,
            1
        );
        Assert.Equal(
            (1000, 2000, 2048),
            (view.Channels[0].Low[0], view.Channels[0].High[0], view.Channels[0].Histogram.Sum())
        );
        Assert.Equal(focus, view.Focus, 0.0005);
    }
}
