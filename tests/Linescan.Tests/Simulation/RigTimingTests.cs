using System.Xml.Linq;
using Linescan.Simulation;
using Linescan.Tests.Support;
using UnitsNet;

namespace Linescan.Tests.Simulation;

public sealed class RigTimingTests
{
    private static readonly CheckedRig Rig = CheckedRig.Load("tcd1304-pi5");

    [Fact]
    public void A_trace_has_a_transfer_for_each_line_and_four_clocks_for_each_pixel()
    {
        using var folder = new TemporaryFolder();
        using (var file = File.CreateText(folder.PathOf("a.vcd")))
        {
            RigTiming.WriteVcd(Rig, file, lines: 3);
        }

        // 500 kHz is a pixel in 2000 ns.
        var trace = new Vcd(folder.PathOf("a.vcd"));
        var clock = trace.Rises("sensor.PHIM");
        Assert.Equal([500], Vcd.Gaps(clock, clock).Distinct());
        Assert.Equal(3, trace.Rises("sensor.ICG").Count);
    }

    [Fact]
    public void A_cancelled_trace_stops_within_its_line()
    {
        // An exposure of 10 s has 40 million edges of the master clock.
        var rig = CheckedRig.Load("tcd1304-pi5", new RigOverrides { Exposure = Duration.FromSeconds(10) });
        using var output = new CancellingWriter(afterCharacters: 10_000);
        Assert.Throws<OperationCanceledException>(() => RigTiming.WriteVcd(rig, output, lines: 2, output.Token));
        Assert.InRange(output.GetStringBuilder().Length, 10_000, 10_100);
    }

    [Fact]
    public void A_trace_needs_a_line() =>
        Assert.Equal(
            "lines",
            Assert
                .Throws<ArgumentOutOfRangeException>(() => RigTiming.WriteVcd(Rig, TextWriter.Null, lines: 0))
                .ParamName
        );

    [Fact]
    public void The_diagram_and_the_report_are_documents_about_the_rig()
    {
        var (svg, html) = (XDocument.Parse(RigTiming.ToSvg(Rig)).Root!, XDocument.Parse(RigTiming.ToHtml(Rig)).Root!);
        Assert.Equal(
            ("svg", "tcd1304-pi5: TCD1304 in mode normal at 500 kHz"),
            (svg.Name.LocalName, svg.Elements().First().Value)
        );
        Assert.Equal(Rig.Listing(), html.Descendants("pre").Single().Value);
    }

    private sealed class CancellingWriter(int afterCharacters)
        : StringWriter(System.Globalization.CultureInfo.InvariantCulture)
    {
        private readonly CancellationTokenSource _source = new();

        public CancellationToken Token => _source.Token;

        public override void Write(char value)
        {
            base.Write(value);
            if (GetStringBuilder().Length >= afterCharacters)
            {
                _source.Cancel();
            }
        }

        protected override void Dispose(bool disposing)
        {
            _source.Dispose();
            base.Dispose(disposing);
        }
    }
}
