using System.Collections.Concurrent;
using System.Xml.Linq;
using Linescan.Cli;
using Linescan.Cli.Bench;
using Linescan.Cli.Interaction;
using Linescan.Cli.Reports;
using Linescan.Hosting;
using Linescan.Imaging;
using Linescan.Tests.Support;

namespace Linescan.Tests.Cli.Commands;

public sealed class CharacterizeTests : IDisposable
{
    private const string Hostile = "<script>alert(1)</script> & co";

    private readonly TemporaryFolder _folder = new();
    private readonly string _rig;
    private readonly string _report;

    public CharacterizeTests()
    {
        _folder.Write(
            "Short.sensor.json",
            TestRigs.Extending("UPD3734A", $$""" "layout": { "effective": 600, "source": "assumed: {{Hostile}}" } """)
        );
        (_rig, _report) = (
            _folder.Write(
                "short.rig.json",
                TestRigs.Extending("upd3734a-pi5", $""" "sensor": "Short", "description": "{Hostile}" """)
            ),
            _folder.PathOf("report.html")
        );
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_json_gives_si_units_beside_the_datasheet_and_the_report_stands_alone()
    {
        var run = ToolRun.Of(
            "characterize",
            _rig,
            "--simulate",
            "--lines",
            "8",
            "--illuminance",
            "2lx",
            "-o",
            _report,
            "--json"
        );
        Assert.True(run.Status == 0, run.Log);
        var figures = run.Json["figures"]!
            .AsArray()
            .ToDictionary(figure => (string)figure!["figure"]!, figure => figure!);
        Assert.Equal(70, (double)figures["sensitivity"]["value"]!, 3.5);
        Assert.Equal(0.001, (double)figures["darkSignal"]["value"]!, 0.00005);
        Assert.Equal(
            (0.003, "V", "within"),
            (
                (double)figures["darkSignal"]["max"]!,
                (string)figures["darkSignal"]["unit"]!,
                (string)figures["darkSignal"]["verdict"]!
            )
        );

        var page = XDocument.Load(_report).Descendants().ToList();
        Assert.Equal(4, page.Count(element => element.Name.LocalName == "svg"));
        Assert.Equal(
            2,
            page.Count(element => element.Name == "p" && element.Value.Contains(Hostile, StringComparison.Ordinal))
        );
        Assert.DoesNotContain(page, element =>
            element.Name == "script"
            || element.Attributes().Any(attribute => attribute.Name.LocalName is "src" or "href")
        );
        Assert.Contains(page, element => element.Name == "td" && element.Value == "91 V/lx·s");
    }

    [Fact]
    public void The_table_says_why_a_figure_is_missing()
    {
        var run = ToolRun.Of(
            "characterize",
            _rig,
            "--simulate",
            "--lines",
            "2",
            "--illuminance",
            "5000 lx",
            "-o",
            _report
        );
        Assert.Equal(0, run.Status);
        Assert.Matches(@"Saturation +gray +1\.5 V +2 V +not measured +The light is too bright", run.Output);
    }

    [Theory]
    [InlineData("--illuminance", "12")]
    [InlineData("--illuminance", "0lx")]
    [InlineData("--lines", "1")]
    public void A_bad_option_is_named(string option, string value)
    {
        var run = ToolRun.Of("characterize", _rig, "--simulate", option, value, "-o", _report);
        Assert.Equal(2, run.Status);
        Assert.Contains(option, run.Log, StringComparison.Ordinal);
    }

    [Fact]
    public void Cancelling_leaves_the_old_report()
    {
        File.WriteAllText(_report, "old");
        using var cancellation = new CancellationTokenSource();
        using var log = new CancellingLog(cancellation);
        Assert.Equal(
            1,
            Tool.Run(
                ["characterize", _rig, "--simulate", "-o", _report],
                new Terminal(TextWriter.Null, log, null, cancellation.Token)
            )
        );
        Assert.Equal("old", File.ReadAllText(_report));
    }

    [Theory]
    [InlineData(2.0, "within")]
    [InlineData(3.1, "borderline")]
    [InlineData(3.3, "outside")]
    [InlineData(0.7, "outside")]
    public void A_limit_is_broken_only_beyond_the_error(double value, string verdict) =>
        Assert.Equal(
            verdict,
            FigureText.Verdict(
                new MeasuredFigure
                {
                    Value = value,
                    Error = 0.1,
                    Min = 1,
                    Max = 3,
                }
            )
        );

    [Fact]
    public void A_real_lamp_blinks_and_is_left_off()
    {
        var host = new LampRecorder();
        using (new BlinkingLamp(host, TimeSpan.FromMilliseconds(1)))
        {
            Assert.True(SpinWait.SpinUntil(() => host.States.Count >= 4, TimeSpan.FromSeconds(30)));
        }

        Assert.Equal([false, true, false, true], host.States.Take(4));
        Assert.False(host.States.Last());
    }

    /// <summary>Presses Ctrl-C as soon as the measuring starts.</summary>
    private sealed class CancellingLog(CancellationTokenSource cancellation) : StringWriter
    {
        public override void WriteLine(string? value) => cancellation.Cancel();
    }

    private sealed class LampRecorder : IAccessoryHost
    {
        public ConcurrentQueue<bool> States { get; } = new();

        public bool IsAtHome => throw new NotSupportedException();

        public void SetLamp(bool isOn) => States.Enqueue(isOn);

        public void Drive(bool awayFromHome) => throw new NotSupportedException();

        public void MakeStep() => throw new NotSupportedException();

        public void Release() => throw new NotSupportedException();

        public void Pause(TimeSpan time, CancellationToken cancellation) => throw new NotSupportedException();
    }
}
