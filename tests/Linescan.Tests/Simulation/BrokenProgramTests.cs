using Linescan.Compiler;
using Linescan.Compiler.Definitions;
using Linescan.Hosting;
using Linescan.Simulation;
using Linescan.Tests.Support;

namespace Linescan.Tests.Simulation;

/// <summary>The simulator cannot be fooled: each break spoils the picture, and the checker names it.</summary>
public class BrokenProgramTests
{
    private static readonly CompiledRig Sound = TestRigs.Compile(TestRigs.Flatbed);

    [Fact]
    public void Too_few_transfer_clocks() =>
        AssertCaught(
            "pixels",
            Misled(
                """  "layout": { "dummy": 0, "black": 4, "invalid": 0, "trailing": 0, "leastPixels": null, "source": "datasheet" }  """
            ),
            Sound.Rig
        );

    [Fact]
    public void No_reset_pulse()
    {
        // RS is GPIO 21, the second of the four that the sampler sets. The sampler's words come first.
        static ushort WithoutReset(ushort word, int address) =>
            address < Sound.Machines[0].Instructions.Count && (word & 0xE0E0) == 0xE000 ? (ushort)(word & ~2) : word;
        AssertCaught("RS edges", Sound, Sound.Rig, request =>
            request with
            {
                Pio = request.Pio with { Instructions = [.. request.Pio.Instructions.Select(WithoutReset)] },
            }
        );
    }

    [Fact]
    public void Swapped_phases() =>
        AssertCaught(
            "gates",
            Sound,
            Rewired("""  "sensor.PHI1": { "through": "74ACT04" }, "sensor.PHI2": { "through": "74ACT244" }  """)
        );

    [Fact]
    public void A_missing_inversion() =>
        AssertCaught("phases", Sound, Rewired("""  "sensor.PHI2": { "through": "74ACT244" }  """));

    [Fact]
    public void An_early_sample() =>
        AssertCaught(
            "signal sample",
            Misled(
                """  "video": { "reference": { "from": "RS rise", "until": "RS fall" }, "signal": { "from": "RS fall", "until": "LH fall" } }  """
            ),
            Sound.Rig
        );

    [Fact]
    public void A_shutter_that_is_never_opened() =>
        AssertCaught("shutter", Sound, Rewired("""  "sensor.SHUT_G": { "through": "74ACT04" }  """));

    [Fact]
    public void A_converter_whose_registers_were_never_written_gives_no_picture()
    {
        // It stays in its three-channel mode, while the program clocks it for one.
        var compiled = TestRigs.Compile("upd3734a-pi5");
        Assert.InRange(Psnr(compiled, compiled.Rig, request => request with { Preamble = [] }, out _), 0, 15);
    }

    private static CompiledRig Misled(string wrongFacts) =>
        TestRigs.Compile(
            TestRigs.Flatbed,
            "\"sensor\": \"Wrong\"",
            new SourceFile("Wrong.sensor.json", TestRigs.Extending("ILX724KA", wrongFacts))
        );

    private static Rig Rewired(string wires) => TestRigs.Read(TestRigs.Flatbed, $"\"wiring\": {{ {wires} }}");

    private static void AssertCaught(
        string symbol,
        CompiledRig driver,
        Rig built,
        Func<RunRequest, RunRequest>? meddle = null
    )
    {
        Assert.InRange(Psnr(driver, built, meddle, out var violations), 0, 15);
        Assert.Contains(violations, violation => violation.Contains($" {symbol} (", StringComparison.Ordinal));
    }

    private static double Psnr(
        CompiledRig driver,
        Rig built,
        Func<RunRequest, RunRequest>? meddle,
        out IReadOnlyList<string> violations
    )
    {
        // The calibration is a sound rig's, since a broken one may not even see white.
        var sound = TestRigs.Compile(
            driver.Setup.Sensor.Width == Sound.Setup.Sensor.Width ? Sound.Rig : driver.Rig,
            settings => settings
        );
        var reference = new SimulatedHost(sound.Rig, null, seed: 1);
        using var calibrating = new RigScanner(sound, reference);
        var made = TestScans.Calibrate(calibrating, reference);

        // Without its conditions, so that it serves a driver made from a wrong definition too.
        var calibration = new Linescan.Imaging.Calibration
        {
            Format = made.Format,
            Dark = made.Dark,
            Gains = made.Gains,
        };
        Assert.InRange(TestScans.WorstRowPsnr(calibrating, reference, calibration: calibration), 40, 100);

        var simulator = new SimulatedHost(built, null, seed: 1);
        using var scanner = new RigScanner(driver, new MeddlingHost(simulator, meddle));
        double psnr = TestScans.WorstRowPsnr(scanner, simulator, calibration: calibration);
        violations = simulator.Violations;
        return psnr;
    }
}
