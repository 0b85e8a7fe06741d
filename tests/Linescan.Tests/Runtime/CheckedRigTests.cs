using Linescan.Simulation;
using Linescan.Tests.Support;
using UnitsNet;

namespace Linescan.Tests.Runtime;

/// <summary>The TCD1304's datasheet gives four periods of a 0.8 to 4 MHz master clock to each of 3648 pixels.</summary>
public sealed class CheckedRigTests : IDisposable
{
    private const string TooSlow =
        "{\n  \"formatVersion\": 1,\n  \"extends\": \"tcd1304-pi5\",\n  \"pixelRate\": \"100 kHz\"\n}";

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_limit_has_the_bounds_of_the_datasheet_and_the_margin_to_the_nearer()
    {
        var rig = CheckedRig.Load("TCD1304-PI5");
        var clock = Assert.Single(rig.Limits, limit => limit.Symbol == "fPHIM");
        Assert.Equal(
            ("TCD1304", 250.0, 1250.0, 500.0, 250.0),
            (clock.Part, clock.MinNs, clock.MaxNs, clock.ActualNs, clock.MarginNs)
        );
        Assert.Equal(["TCD1304", "fPHIM", "250 ns", "1.25 µs", "500 ns", "250 ns", "master clock"], clock.ToCells());
        Assert.Contains(("Line", "3648 pixels, gray, 12 bits"), rig.Summary());
        Assert.Equal(("tcd1304-pi5", "TCD1304", 1), (rig.Name, rig.SensorName, rig.SummedRows));
    }

    [Fact]
    public void A_limit_that_does_not_apply_has_a_note_and_no_margin()
    {
        var lowSupply = Assert.Single(CheckedRig.Load("tcd1304-pi5").Limits, limit => limit.Symbol == "fPHIM_low");
        Assert.Null(lowSupply.MarginNs);
        Assert.Contains("below 4 V", lowSupply.Note, StringComparison.Ordinal);
    }

    [Fact]
    public void Overrides_replace_the_settings_of_the_file_and_leave_the_rest()
    {
        string path = _folder.Write(
            "slow.rig.json",
            """{ "formatVersion": 1, "extends": "tcd1304-pi5", "pixelRate": "250 kHz", "exposure": "30 ms" }"""
        );
        var longer = CheckedRig.Load(path, new RigOverrides { Exposure = Duration.FromMilliseconds(40) }).Program;
        Assert.Equal(250e3, longer.PixelRateHz, tolerance: 0.01);
        Assert.Equal(0.040, longer.Channels[0].ExposureSeconds, tolerance: 1e-5);

        var faster = CheckedRig.Load(path, new RigOverrides { PixelRate = Frequency.FromKilohertz(400) }).Program;
        Assert.Equal(400e3, faster.PixelRateHz, tolerance: 0.01);
        Assert.Equal(0.030, faster.Channels[0].ExposureSeconds, tolerance: 1e-5);
    }

    [Fact]
    public void The_fastest_rate_of_the_ILX724KA_is_the_5_MHz_of_its_datasheet()
    {
        var check = DefinitionCheck.OfRig(
            "ilx724ka-pi5",
            new RigOverrides { UsesFastestRate = true, PixelRate = Frequency.FromMegahertz(1) }
        );
        Assert.Equal(5e6, check.Rig!.Program.PixelRateHz, tolerance: 1);
        Assert.Equal(5e6, check.FastestRate!.Value.Hertz, tolerance: 1);
        Assert.Contains("ILX724KA", check.LimitedBy, StringComparison.Ordinal);
    }

    [Fact]
    public void A_rate_that_cannot_work_is_an_error_at_its_place_and_the_range_is_still_known()
    {
        string path = _folder.Write("slow.rig.json", TooSlow);
        var check = DefinitionCheck.OfRig(path);
        var error = Assert.Single(check.Diagnostics, item => item.Severity == DefinitionSeverity.Error);
        Assert.Equal(("LS2002", path, 4, 16), (error.Id, error.File, error.Line, error.Column));
        Assert.True(check.HasErrors);
        Assert.Null(check.Rig);
        Assert.Equal(0.8e6 / 4, check.SlowestRate!.Value.Hertz, tolerance: 0.01);
    }

    [Fact]
    public void Loading_a_faulty_rig_names_file_place_and_cause_and_leaves_warnings_out()
    {
        string path = _folder.Write("slow.rig.json", TooSlow);
        var failure = Assert.Throws<DefinitionException>(() => CheckedRig.Load(path));
        Assert.StartsWith($"{path}(4,16): error LS2002: ", failure.Message, StringComparison.Ordinal);
        Assert.EndsWith("This rig's slowest rate is 200 kHz.", failure.Message, StringComparison.Ordinal);
        Assert.Contains(failure.Diagnostics, item => item.Severity == DefinitionSeverity.Warning);
    }

    [Theory]
    [InlineData("tcd1304-pi6", "nothing built in has that name")]
    [InlineData("absent.rig.json", "no such file")]
    [InlineData("TCD1304", "nothing built in has that name")]
    [InlineData("", "no such file")]
    [InlineData(".", "it is a folder")]
    public void What_is_no_rig_is_refused_by_its_name(string name, string cause)
    {
        string message = Assert.Throws<DefinitionException>(() => CheckedRig.Load(name)).Message;
        Assert.StartsWith($"{name}(1,1): error LS1002: ", message, StringComparison.Ordinal);
        Assert.Contains(cause, message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_part_beside_the_rig_is_used_and_a_fault_in_it_is_placed_in_its_own_file()
    {
        string rig = _folder.Write(
            "own.rig.json",
            """{ "formatVersion": 1, "extends": "tcd1304-pi5", "sensor": "Mine" }"""
        );
        string sensor = _folder.Write("Mine.sensor.json", """{ "formatVersion": 1, "extends": "TCD1304" }""");
        _folder.Write("Unused.sensor.json", "not JSON");
        var check = DefinitionCheck.OfRig(rig);
        Assert.Equal("Mine", check.Rig!.SensorName);
        Assert.Equal([rig, sensor], check.Files);

        _folder.Write("Mine.sensor.json", "{\n  \"formatVersion\" 1\n}");
        Assert.StartsWith(
            $"{sensor}(2,19): error LS1001: ",
            Assert.Throws<DefinitionException>(() => CheckedRig.Load(rig)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_part_can_be_checked_but_is_no_rig()
    {
        string path = _folder.Write("Mine.sensor.json", """{ "formatVersion": 1, "extends": "TCD1304" }""");
        var check = DefinitionCheck.Of(path);
        Assert.Equal((false, "Mine"), (check.HasErrors, check.Sensor!.Name));
        Assert.Null(check.FastestRate);
        Assert.Equal(
            "This file defines a sensor, but a rig is needed.",
            Assert.Single(DefinitionCheck.OfRig(path).Diagnostics).Message
        );
    }

    [Fact]
    public void An_override_must_be_above_zero()
    {
        Assert.Equal(
            "PixelRate",
            Assert.Throws<ArgumentOutOfRangeException>(() => new RigOverrides { PixelRate = Frequency.Zero }).ParamName
        );
        Assert.Equal(
            "Exposure",
            Assert
                .Throws<ArgumentOutOfRangeException>(() => new RigOverrides { Exposure = Duration.FromSeconds(-1) })
                .ParamName
        );
    }

    [Fact]
    public void The_built_in_names_are_those_of_the_rig_files() =>
        Assert.Equal(
            Directory
                .GetFiles(Repository.PathOf("devicedefs/rigs"))
                .Select(path => Path.GetFileName(path).Split('.')[0])
                .Order(),
            CheckedRig.BuiltInNames.Order()
        );

    [Fact]
    public void Half_the_exposure_gives_half_the_signal()
    {
        var rig = CheckedRig.Load("tcd1304-pi5", new RigOverrides { Exposure = Duration.FromMilliseconds(2) });
        using var scanner = rig.Simulate(UniformPicture.White);
        double Signal() =>
            scanner.ReadLines(2).Select(line => line[Channel.Gray].ToArray().Average(value => value)).Last();
        double full = Signal();
        scanner.Apply(new RigOverrides { Exposure = Duration.FromMilliseconds(1) });
        Assert.Equal(0.5, Signal() / full, tolerance: 0.01);
    }

    [Fact]
    public void A_scanner_refuses_what_its_rig_lacks_and_stays_as_it_was()
    {
        using var scanner = CheckedRig.Load("tcd1304-pi5").Simulate();
        Assert.Contains(
            "LS1006",
            Assert.Throws<ArgumentOutOfRangeException>(() => scanner.Mode = "fast").Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "LS2009",
            Assert.Throws<ArgumentOutOfRangeException>(() => scanner.SetGain(2)).Message,
            StringComparison.Ordinal
        );
        Assert.Throws<InvalidOperationException>(() =>
            scanner.ReadLines(1).Select(line => line[Channel.Red].Length).Single()
        );
        Assert.Equal(3648, scanner.ReadLines(1).Select(line => line.CodesOf(Channel.Gray).Length).Single());
        Assert.Equal("normal", scanner.Mode);
        Assert.Null(scanner.Carriage);
        Assert.Null(scanner.Lamp);
    }

    [Fact]
    public void Gain_and_offset_are_set_for_one_channel_or_all()
    {
        using var scanner = CheckedRig.Load("ilx724ka-pi5").Simulate();
        scanner.SetGain(1);
        scanner.SetGain(2, Channel.Blue);
        scanner.SetOffset(ElectricPotential.FromMillivolts(100));

        // The AD9826 has 64 gains from 1 to 6, and offsets in steps of 1.2 mV.
        Assert.Equal([1.0, 1.0, 2.0], scanner.Program.Channels.Select(channel => channel.Gain), (wanted, got) =>
            Math.Abs(wanted - got) < 0.03
        );
        Assert.All(scanner.Program.Channels, channel => Assert.Equal(0.1, channel.OffsetVolts, tolerance: 0.0012));
    }
}
