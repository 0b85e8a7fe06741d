using System.Globalization;
using Linescan.Captures;
using Linescan.Tests.Support;
using UnitsNet;

namespace Linescan.Tests.Runtime.Captures;

/// <summary>
/// The TCD1304's datasheet asks for 100 to 1000 ns from ICG's fall to SH's rise (t2), and 1000 ns of SH high (t3).
/// </summary>
public sealed class CaptureVerificationTests : IDisposable
{
    private const string ShortPulse = "Time [ns],D0,D1\n0,1,0\n1000,0,0\n1300,0,1\n2100,0,0\n5000,1,0\n6000,1,0\n";

    private static readonly SensorDefinition Sensor = SensorDefinition.Load("TCD1304");
    private static readonly CaptureOptions Mapped = new()
    {
        Pins = ["ICG=D0", "SH=D1"],
        Resolution = Duration.FromNanoseconds(10),
    };

    private readonly TemporaryFolder _folder = new();

    public static TheoryData<CaptureOptions, string> WrongOptions =>
        new()
        {
            {
                new() { Pins = ["SH=D7"] },
                "CaptureOptions.Pins: The capture has no channel 'D7'."
            },
            {
                new() { Pins = ["ROG=D0"] },
                "CaptureOptions.Pins: The sensor has no clock pin 'ROG'."
            },
            {
                new() { Mode = "fast" },
                "CaptureOptions.Mode: TCD1304 has no mode 'fast'."
            },
            {
                new() { Resolution = Duration.Zero },
                "CaptureOptions.Resolution: The time must be from 1 ps to 1 s."
            },
            {
                new() { TimeUnit = Duration.FromSeconds(1e30) },
                "CaptureOptions.TimeUnit: The time must be from 1 ps to 1 s."
            },
            {
                new() { Pins = ["SH"], Names = new(Pins: "Probes") },
                "Probes: 'SH' is not PIN=CHANNEL."
            },
        };

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_short_pulse_is_broken_by_what_it_lacks()
    {
        var result = Verify(ShortPulse, Mapped);
        var (lead, pulse) = (Limit(result, "t2"), Limit(result, "t3"));
        Assert.Equal(
            (LimitOutcome.Met, 100.0, 1000.0, 300.0, 200.0),
            (lead.Outcome, lead.MinNs, lead.MaxNs, lead.ActualNs, lead.MarginNs)
        );
        Assert.Equal(
            (LimitOutcome.Broken, 800.0, -200.0, 2100.0, 1L),
            (pulse.Outcome, pulse.ActualNs, pulse.MarginNs, pulse.TimeNs, pulse.Cases)
        );
        Assert.Equal((false, "normal", 10.0), (result.Passed, result.Mode, result.ResolutionNs));
        Assert.Equal([("SH", "D1"), ("ICG", "D0")], result.Pins);
        Assert.Equal(LimitOutcome.PinNotCaptured, Limit(result, "t4").Outcome);
        Assert.Equal(["PHIM"], Limit(result, "t4").MissingPins);
    }

    [Fact]
    public void A_capture_in_which_nothing_is_measured_does_not_pass()
    {
        var result = Verify(ShortPulse, null);
        Assert.False(result.Passed);
        Assert.EndsWith(
            "Map them with CaptureOptions.Pins PIN=CHANNEL.",
            Assert.Single(result.Notes),
            StringComparison.Ordinal
        );
    }

    // The tool runs without cultures, but a user's program may have any.
    [Theory]
    [InlineData(",", ".")]
    [InlineData(".", ",")]
    public void Numbers_are_read_alike_in_any_culture(string decimalMark, string groupMark)
    {
        var (before, culture) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator) = (
            decimalMark,
            groupMark
        );
        CultureInfo.CurrentCulture = culture;
        try
        {
            const string Volts = "Time [us],D0,D1\n0,4.9,0.1\n1.0,0.1,0.1\n1.3,0.1,4.9\n2.8,0.1,0.1\n5.0,4.9,0.1\n";
            var result = Verify(Volts, Mapped with { Threshold = ElectricPotential.FromVolts(2.5) });
            Assert.Equal(1500, Limit(result, "t3").ActualNs);
            Assert.Contains(result.Notes, note => note.Contains("2.5 V", StringComparison.Ordinal));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [MemberData(nameof(WrongOptions), DisableDiscoveryEnumeration = true)]
    public void A_wrong_option_is_named(CaptureOptions options, string message) =>
        Assert.StartsWith(
            message,
            Assert.Throws<CaptureOptionException>(() => Verify(ShortPulse, options)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_fault_of_the_capture_names_its_file_and_line()
    {
        var failure = Assert.Throws<LinescanException>(() => Verify(ShortPulse + "5500,1,1\n", Mapped));
        Assert.Equal(
            $"{_folder.PathOf("capture.csv")}(8): The time is earlier than the one before it.",
            failure.Message
        );
    }

    [Fact]
    public void An_unknown_sensor_is_refused_with_the_nearest_name() =>
        Assert.Contains(
            "TCD1304'",
            Assert.Throws<DefinitionException>(() => SensorDefinition.Load("TCD1305")).Message,
            StringComparison.Ordinal
        );

    private static CapturedLimit Limit(CaptureVerification result, string symbol) =>
        Assert.Single(result.Limits, limit => limit.Symbol == symbol);

    private CaptureVerification Verify(string capture, CaptureOptions? options) =>
        CaptureVerification.Run(Sensor, _folder.Write("capture.csv", capture), options);
}
