using Linescan.Compiler.Definitions;
using Linescan.Compiler.Units;
using Linescan.Generators.Describing;
using static Linescan.Generators.Emitting.CodeWriter;

namespace Linescan.Generators.Emitting;

/// <summary>A sensor's mode enum, and its datasheet as constants.</summary>
internal static class SensorEmitter
{
    /// <summary>Null if libraries have both types already.</summary>
    public static string? Emit(Sensor sensor, TypeNames names, Sharing sharing)
    {
        var name = Identifiers.Sensor(sensor.Info.Name);
        if (sharing.Shares(names.Namespace, name))
        {
            return null;
        }

        var code = new CodeWriter(sensor.Info.Name + ".sensor.json", names.Namespace, sharing.HidesTypes);
        var modes = SensorTypes
            .ModeMembers(sensor)
            .Zip(sensor.Modes, (member, mode) => (Member: member, Mode: mode))
            .ToList();
        if (!sharing.Shares(names.Namespace, name + "Mode"))
        {
            code.Doc($"The modes of the {Xml(sensor.Info.Name)}.");
            code.Open($"{names.Visibility} enum {name}Mode");
            foreach (var (member, mode) in modes)
            {
                code.Member(
                    FormattableString.Invariant(
                        $"{Xml(mode.Description.Length == 0 ? mode.Name : mode.Description)}. {mode.Width} pixels in {(mode.Channels.Count == 1 ? "gray" : "each colour")}."
                    ),
                    member + ","
                );
            }

            code.Close();
        }

        code.Doc(Xml(sensor.Info.Description.Length == 0 ? sensor.Info.Name : sensor.Info.Description) + ".");
        code.Line($"[global::Linescan.GeneratedFromSensor({Text(SensorTypes.Of(sensor).Fingerprint)})]");
        code.Open($"{names.Visibility} static partial class {name}");
        code.Line($"internal static readonly string[] ModeNames = {ModeNames(sensor)};");
        code.Doc("The name that a mode has in rig files and for the tool.");
        code.Line($"public static string NameOf({name}Mode mode) =>");
        code.Indented(() =>
            code.Line(
                "(uint)mode < (uint)ModeNames.Length ? ModeNames[(int)mode] : throw new global::System.ArgumentOutOfRangeException(nameof(mode));"
            )
        );
        code.Doc("The effective pixels of each channel in a mode.");
        code.Open($"public static int PixelsPerLine({name}Mode mode) => mode switch");
        modes.ForEach(entry => code.Line($"{name}Mode.{entry.Member} => {Number(entry.Mode.Width)},"));
        code.Line("_ => throw new global::System.ArgumentOutOfRangeException(nameof(mode)),");
        code.Close(";");
        WritePins(code, sensor);
        WriteLimits(code, sensor.Modes[0]);
        code.Close();
        return code.Finish();
    }

    /// <summary>An array initializer with the names of the modes, in the enum's order.</summary>
    public static string ModeNames(Sensor sensor) =>
        $"{{ {string.Join(", ", sensor.Modes.Select(mode => Text(mode.Name)))} }}";

    private static void WritePins(CodeWriter code, Sensor sensor)
    {
        var pins = SensorTypes.NumberedPins(sensor);
        code.Doc("The package's clock and output pins, where their numbers are known.");
        code.Open("public static partial class Pins");
        foreach (
            var (member, pin) in Identifiers
                .Members(pins.Select(pin => pin.Name), "Pins")
                .Zip(pins, (member, pin) => (member, pin))
        )
        {
            var more =
                pin.Numbers.Count > 1
                    ? $" Also on pin {string.Join(", ", pin.Numbers.Skip(1).Select(number => Number(number)))}."
                    : "";
            code.Member(
                $"{Xml(pin.Description.Length == 0 ? pin.Name : pin.Description)}.{more}",
                $"public const int {member} = {Number(pin.Numbers[0])};"
            );
        }

        code.Close();
    }

    private static void WriteLimits(CodeWriter code, SensorMode mode)
    {
        var rows = SensorTypes.Limits(mode);
        code.Doc($"The datasheet's timing limits in mode {Xml(mode.Name)}, in nanoseconds.");
        code.Open("public static partial class Limits");
        foreach (
            var (member, row) in Identifiers
                .Members(rows.Select(row => row.Name), "Limits")
                .Zip(rows, (member, row) => (member, row))
        )
        {
            code.Member(
                $"{Xml(row.Description)}: at {(row.IsMinimum ? "least" : "most")} {Quantity.Seconds(row.Seconds)}.",
                $"public const double {member} = {Number(Math.Round(row.Seconds * 1e9, 3))};"
            );
        }

        code.Close();
    }
}
