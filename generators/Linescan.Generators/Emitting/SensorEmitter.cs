using Linescan.Compiler.Definitions;
using Linescan.Compiler.Units;
using Linescan.Generators.Describing;
using static Linescan.Generators.Emitting.CodeWriter;

namespace Linescan.Generators.Emitting;

/// <summary>A sensor's mode enum, and its datasheet as constants.</summary>
internal static class SensorEmitter
{
    public static string Emit(Sensor sensor, TypeNames names)
    {
        var (name, code) = (Identifiers.Sensor(sensor.Info.Name), new CodeWriter(sensor.Info.Name + ".sensor.json", names.Namespace));
        var modes = Identifiers.Members(sensor.Modes.Select(mode => mode.Name)).Zip(sensor.Modes, (member, mode) => (Member: member, Mode: mode)).ToList();
        code.Doc($"The modes of the {Xml(sensor.Info.Name)}.");
        code.Open($"{names.Visibility} enum {name}Mode");
        foreach (var (member, mode) in modes)
        {
            code.Member(FormattableString.Invariant($"{Xml(mode.Description.Length == 0 ? mode.Name : mode.Description)}. {mode.Width} pixels in {(mode.Channels.Count == 1 ? "gray" : "each colour")}."), member + ",");
        }

        code.Close();
        code.Doc(Xml(sensor.Info.Description.Length == 0 ? sensor.Info.Name : sensor.Info.Description) + ".");
        code.Open($"{names.Visibility} static partial class {name}");
        code.Line($"internal static readonly string[] ModeNames = {{ {string.Join(", ", sensor.Modes.Select(mode => Text(mode.Name)))} }};");
        code.Doc("The name that a mode has in rig files and for the tool.");
        code.Line($"public static string NameOf({name}Mode mode) =>");
        code.Indented(() => code.Line("(uint)mode < (uint)ModeNames.Length ? ModeNames[(int)mode] : throw new global::System.ArgumentOutOfRangeException(nameof(mode));"));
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

    private static void WritePins(CodeWriter code, Sensor sensor)
    {
        var pins = sensor.Pins.Where(pin => pin.Numbers.Count > 0 && pin.Kind is PinKind.Clock or PinKind.Video).ToList();
        code.Doc("The package's clock and output pins, where their numbers are known.");
        code.Open("public static partial class Pins");
        foreach (var (member, pin) in Identifiers.Members(pins.Select(pin => pin.Name), "Pins").Zip(pins, (member, pin) => (member, pin)).Where(entry => entry.pin.Numbers.Count > 0))
        {
            var more = pin.Numbers.Count > 1 ? $" Also on pin {string.Join(", ", pin.Numbers.Skip(1).Select(number => Number(number)))}." : "";
            code.Member($"{Xml(pin.Description.Length == 0 ? pin.Name : pin.Description)}.{more}", $"public const int {member} = {Number(pin.Numbers[0])};");
        }

        code.Close();
    }

    private static void WriteLimits(CodeWriter code, SensorMode mode)
    {
        var rows = (
            from limit in mode.Limits
            where limit is IntervalLimit or PeriodLimit or TransitionLimit
            from side in new[] { (Word: "Min", Bound: limit.Rating.Min), (Word: "Max", Bound: limit.Rating.Max) }
            where side.Bound is { Symbol: null, Value: > 0 }
            select (Name: $"{limit.Symbol} {side.Word}{(limit is PeriodLimit ? "Period" : "")}Ns", limit.Description, side.Word, side.Bound!.Value)).ToList();
        code.Doc($"The datasheet's timing limits in mode {Xml(mode.Name)}, in nanoseconds.");
        code.Open("public static partial class Limits");
        foreach (var (member, row) in Identifiers.Members(rows.Select(row => row.Name), "Limits").Zip(rows, (member, row) => (member, row)))
        {
            code.Member($"{Xml(row.Description)}: at {(row.Word == "Min" ? "least" : "most")} {Quantity.Seconds(row.Value)}.", $"public const double {member} = {Number(Math.Round(row.Value * 1e9, 3))};");
        }

        code.Close();
    }
}
