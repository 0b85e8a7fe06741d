using Linescan.Compiler.Definitions;
using Linescan.Imaging;
using Linescan.Simulation;
using Linescan.Simulation.Parts;
using Linescan.Tests.Support;
using UnitsNet;

namespace Linescan.Tests.Imaging.Diagnosing;

/// <summary>The driver believes the built-in rig; the simulator is built with the fault.</summary>
public class DiagnosisTests
{
    [Theory]
    [MemberData(nameof(Calibrating.CalibratorTests.Rigs), MemberType = typeof(Calibrating.CalibratorTests))]
    public void Light_tells_a_picture_from_darkness_and_saturation(string rig)
    {
        Assert.Equal(Symptom.None, Diagnose(rig, light: 1));
        Assert.Equal(Symptom.Dark, Diagnose(rig, light: 0));
        Assert.Equal(Symptom.Saturated, Diagnose(rig, light: 100));
    }

    [Theory]
    [InlineData("ilx511-pi5", 1)]
    [InlineData("ilx511-pi5", 0)]
    [InlineData(TestRigs.Flatbed, 1)]
    [InlineData(TestRigs.Flatbed, 0)]
    public void A_bus_wired_backwards_shows_in_light_and_darkness(string rig, double light) =>
        Assert.Equal(
            Symptom.ReversedBits,
            Diagnose(rig, light, real =>
                real with
                {
                    ConverterOptions = real.ConverterOptions with
                    {
                        ReversedBits = !real.ConverterOptions.ReversedBits,
                    },
                }
            )
        );

    [Fact]
    public void An_inverting_converter_is_told() =>
        Assert.Equal(
            Symptom.Inverted,
            Diagnose("ilx511-pi5", 0.5, real =>
                real with
                {
                    ConverterOptions = real.ConverterOptions with { Inverts = !real.ConverterOptions.Inverts },
                }
            )
        );

    [Fact]
    public void Gates_that_a_buffer_turns_over_are_not_taken_for_too_much_light()
    {
        var inverter = TestRigs.Read(TestRigs.Flatbed).Wires.First(wire => wire.Inverts).Through[0];
        Rig Inverted(Rig rig) =>
            rig with
            {
                Wires =
                [
                    .. rig.Wires.Select(wire =>
                        wire.Pin.Name is "SH" or "ICG" ? wire with { Through = [.. wire.Through, inverter] } : wire
                    ),
                ],
            };
        Assert.Contains(Diagnose("tcd1304-pi5", 1, Inverted), new[] { Symptom.Dark, Symptom.NotShifting });
    }

    [Fact]
    public void A_stuck_phase_is_told_from_a_dead_converter()
    {
        static Rig Without(Rig rig, string pin) =>
            rig with
            {
                Wires = [.. rig.Wires.Select(wire => wire.Pin.Name == pin ? wire with { Gpios = [2] } : wire)],
            };
        Assert.Equal(Symptom.NotShifting, Diagnose(TestRigs.Flatbed, 1, real => Without(real, "PHI2")));
        Assert.Equal(Symptom.DeadConverter, Diagnose(TestRigs.Flatbed, 1, real => Without(real, "ADCCLK")));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4095)]
    [InlineData(2730)]
    public void One_code_alone_points_at_the_converter(int code) =>
        Assert.Equal(Symptom.DeadConverter, Judge((_, _) => code, _ => code));

    [Fact]
    public void A_bit_that_never_changes_is_named() =>
        Assert.Equal(Symptom.StuckBits, Judge((_, pixel) => (500 + (pixel / 2)) & ~8, _ => 400));

    [Fact]
    public void Dummies_that_follow_the_light_mean_that_nothing_shifts() =>
        Assert.Equal(
            Symptom.NotShifting,
            Judge((line, pixel) => 1500 + (200 * line) + (pixel % 3), line => 1501 + (200 * line))
        );

    private static Symptom Judge(Func<int, int, int> code, Func<int, int> black)
    {
        var compiled = TestRigs.Compile("tcd1304-pi5");
        var lines = Enumerable
            .Range(0, 4)
            .Select(line => new CopiedLine(
                [.. Enumerable.Range(0, 3648).Select(pixel => (ushort)code(line, pixel))],
                [(ushort)black(line)]
            ));
        return Diagnosis.Of([.. lines], compiled.Program, compiled.Setup).Symptom;
    }

    private static Symptom Diagnose(string rig, double light, Func<Rig, Rig>? fault = null)
    {
        var compiled = TestRigs.Compile(rig, rig == "tcd2964bfg-pi5" ? "\"mode\": \"600dpi\"" : "");
        var lamp = Illuminance.FromLux(light * AutomaticLamp.LuxFor(compiled.Setup, compiled.Program));
        using var scanner = new RigScanner(
            compiled,
            new SimulatedHost(fault?.Invoke(compiled.Rig) ?? compiled.Rig, new Ramp(), seed: 3) { Lamp = lamp }
        );
        return Diagnosis.Of(scanner).Symptom;
    }

    private sealed class Ramp : IPicture
    {
        public int Width => 200;

        public int Height => 1;

        public void ReadRow(int row, Span<float> linearRgb)
        {
            for (int i = 0; i < linearRgb.Length; i++)
            {
                linearRgb[i] = 0.1f + (0.9f * i / linearRgb.Length);
            }
        }
    }
}
