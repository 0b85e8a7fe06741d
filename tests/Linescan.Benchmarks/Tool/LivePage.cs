using System.Buffers.Binary;
using System.Diagnostics;
using System.Net;
using Linescan.Cli.Bench;
using Linescan.Cli.Interaction;
using Linescan.Cli.Live;
using Linescan.Compiler;
using Linescan.Compiler.Diagnostics;
using Linescan.Compiler.Reading;
using Linescan.Hosting;
using Linescan.Simulation;
using Linescan.Tests.Support;
using PuppeteerSharp;

namespace Linescan.Benchmarks;

/// <summary>
/// The lines that Chromium draws in a second from the widest sensor: on the simulator, and with its lines replayed at
/// the hardware's pace.
/// </summary>
internal static class LivePage
{
    public static void Run()
    {
        var rig = BuiltIn.Rigs.First(candidate => candidate.Name == "tcd2964bfg-pi5");
        var compiled = RigCompiler.Compile(
            rig,
            rig.Settings with
            {
                Mode = "4800dpi",
                PixelRate = double.PositiveInfinity,
            },
            new DiagnosticBag()
        )!;
        Measure("on the simulator", compiled, new SimulatedHost(rig, null, seed: 0)).GetAwaiter().GetResult();
        Measure(
                "at the hardware's pace",
                compiled,
                new ReplayingHost(new SimulatedHost(rig, new TestChart(500, 8), seed: 0))
            )
            .GetAwaiter()
            .GetResult();
    }

    private static async Task Measure(string how, CompiledRig compiled, ILineHost host)
    {
        using var bench = new Workbench(
            new CheckedRig(compiled, []),
            host,
            new Terminal(Console.Out, Console.Error, null, default)
        );
        using var studio = new Studio(bench, null, Path.GetTempPath());
        using var server = new LiveServer(studio, new IPEndPoint(IPAddress.Loopback, 0), new Gatekeeper(null, []));
        await using var browser = await Chromium.LaunchAsync();
        var page = await browser.NewPageAsync();
        await page.SetViewportAsync(new ViewPortOptions { Width = 1400, Height = 950 });
        await page.GoToAsync($"http://127.0.0.1:{server.Port}/");
        Task<int> Updates() =>
            page.EvaluateExpressionAsync<int>("Number(document.querySelector('#plot').dataset.updates)");
        await Task.Delay(TimeSpan.FromSeconds(8));
        var (updates, lines, clock) = (await Updates(), studio.Thread.Feed.Counts.Lines, Stopwatch.StartNew());
        await Task.Delay(TimeSpan.FromSeconds(10));
        var (drawn, counts, seconds) = (
            await Updates() - updates,
            studio.Thread.Feed.Counts,
            clock.Elapsed.TotalSeconds
        );
        Console.WriteLine(
            $"{compiled.Program.Format.Width} pixels {how}: {drawn / seconds:F1} updates a second from {(counts.Lines - lines) / seconds:F1} lines, {counts.Lost} lost"
        );
    }

    /// <summary>Takes some frames from the simulator, and gives them again and again with fresh counters.</summary>
    private sealed class ReplayingHost(SimulatedHost simulator) : ILineHost, IHostRun
    {
        private readonly Stopwatch _clock = new();
        private RunRequest? _request;
        private byte[][] _frames = [];
        private int _next;

        public IHostRun Start(RunRequest request)
        {
            var (bytes, layout) = (new List<byte>(), request.Program!.Frame);
            using (var run = simulator.Start(request))
            {
                while (bytes.Count < 12 * layout.Passes * layout.Bytes)
                {
                    bytes.AddRange(run.Read(default).Bytes.Span);
                }
            }

            (_request, _frames, _next) = (
                request,
                [.. bytes.Chunk(layout.Bytes).Skip(4 * layout.Passes).Take(8 * layout.Passes)],
                0
            );
            _clock.Restart();
            return this;
        }

        public SampleChunk Read(CancellationToken cancellation)
        {
            var (layout, frame) = (_request!.Program!.Frame, _frames[_next % _frames.Length]);
            for (int word = -layout.TrailerWords; word < layout.HeaderWords; word++)
            {
                BinaryPrimitives.WriteUInt32LittleEndian(
                    frame.AsSpan((frame.Length + (4 * word)) % frame.Length),
                    layout.FirstCounter - (uint)_next - (word < 0 ? 1u : 0)
                );
            }

            Thread.Sleep(Math.Max(0, (int)((++_next * _request.FramePeriod) - _clock.Elapsed).TotalMilliseconds));
            return new SampleChunk(frame, false, false);
        }

        public void Dispose() => _clock.Stop();
    }
}
