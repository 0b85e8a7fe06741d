using System.Text.RegularExpressions;
using Linescan.Cli.Reports;
using Linescan.Imaging;
using Linescan.Tests.Support;

namespace Linescan.Tests.Cli.Commands;

/// <summary>What a command prints is accepted when it is typed back.</summary>
public sealed class PrintedFigureTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("tcd1304-pi5")]
    [InlineData("s11639-pi5")]
    [InlineData("ilx511-pi5")]
    [InlineData("upd3734a-pi5")]
    public void A_calibrations_settings_fit_it_on_the_command_line_and_in_a_rig(string rig)
    {
        string calibration = _folder.PathOf("c.json");
        var printed = Regex
            .Match(
                ToolRun.Of("calibrate", rig, "--simulate", "-o", calibration).Output,
                "exposure (.+), gain (.+), offset (.+)"
            )
            .Groups;
        string[] scan =
        [
            "scan",
            rig,
            "--simulate",
            "--lines",
            "1",
            "--calibration",
            calibration,
            "-o",
            _folder.PathOf("a.png"),
        ];
        Assert.Equal(0, ToolRun.Of([.. scan, "--exposure", printed[1].Value]).Status);

        string settings = $$"""
            "exposure": "{{printed[1].Value}}", "gain": {{printed[2].Value}}, "offset": "{{printed[3].Value}}"
            """;
        var typed = TestRigs.Compile(rig, settings).Program.Channels[0];
        var stored = Calibration.Load(calibration).Conditions!.Channels[0];
        Assert.Equal((stored.Gain, stored.OffsetVolts), (typed.Gain, typed.OffsetVolts));
    }

    [Theory]
    [InlineData(FigureKind.Sensitivity, "sensitivity", 160)]
    [InlineData(FigureKind.Prnu, "prnu", 0.031)]
    [InlineData(FigureKind.Saturation, "saturation", 1.9)]
    [InlineData(FigureKind.RandomNoise, "noise", 0.00042)]
    [InlineData(FigureKind.TransferEfficiency, "transferEfficiency", 0.985)]
    [InlineData(FigureKind.ConversionGain, "conversionGain", 2.5e-6)]
    public void A_measured_figure_goes_into_a_definition(FigureKind kind, string key, double value)
    {
        string printed = FigureText.Cells(
            new MeasuredFigure
            {
                Kind = kind,
                Channel = Channel.Gray,
                Value = value,
                Method = "",
            }
        )[2];
        string sensor =
            $$"""{ "formatVersion": 1, "extends": "TCD1304", "figures": { "{{key}}": { "min": null, "typ": "{{printed}}", "max": null, "source": "assumed: measured" } } }""";
        var figures = TestRigs
            .Read("tcd1304-pi5", "\"sensor\": \"Own\"", new Linescan.Compiler.SourceFile("Own.sensor.json", sensor))
            .Sensor.Modes[0]
            .Figures;
        Assert.Equal(1, figures[key].Typical / value, 1e-3);
    }

    [Theory]
    [InlineData("1 ps")]
    [InlineData("100 ps")]
    [InlineData("1 s")]
    public void A_captures_resolution_and_pins_go_back_in(string timescale)
    {
        string dump = _folder.Write(
            "a.vcd",
            $"$timescale {timescale} $end $scope module top $end $var wire 1 ! SH $end $enddefinitions $end #0 0! #1 1! #3 0!"
        );
        string first = ToolRun.Of("verify", "TCD1304", dump).Output;
        string resolution = Regex.Match(first, @"Resolution +(.+) \(").Groups[1].Value,
            pin = Regex.Match(first, "Pins +(.+)").Groups[1].Value;
        string second = ToolRun.Of("verify", "TCD1304", dump, "--resolution", resolution, "--pin", pin).Output;
        Assert.Equal(first.Replace("the unit of the times", "--resolution"), second);
    }

    [Fact]
    public void A_lamps_lines_go_back_in_as_points()
    {
        var fitted = ToolRun.Of("spectrum", "tcd1304-pi5", "--simulate", "--lamp", "mercury");
        var points = Regex
            .Matches(fitted.Output.Split("Residual")[1], @"(?m)^(\S+) +(\S+)")
            .Select(row => $"{row.Groups[1].Value}={row.Groups[2].Value}");
        var typed = ToolRun.Of("spectrum", "tcd1304-pi5", "--simulate", "--point", string.Join(',', points), "--json");

        // The simulated lamp starts at 350 nm.
        Assert.Equal(350, (double)typed.Json["calibration"]!["coefficients"]![0]!, 0.1);
    }
}
