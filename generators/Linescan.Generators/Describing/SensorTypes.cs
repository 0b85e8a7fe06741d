using System.Security.Cryptography;
using System.Text;
using Linescan.Compiler.Definitions;
using static System.FormattableString;

namespace Linescan.Generators.Describing;

/// <summary>One bound of a timing limit, as a sensor's class states it.</summary>
internal sealed record LimitConstant(string Name, string Description, bool IsMinimum, double Seconds);

/// <summary>What a sensor's class and mode enum state, in a form that can be compared with a library's.</summary>
/// <param name="Name">The class's name.</param>
/// <param name="Modes">The enum's members.</param>
/// <param name="Fingerprint">A hash of every name and number in the class. Descriptions do not count.</param>
internal sealed record SensorTypes(string Name, EquatableList<string> Modes, string Fingerprint)
{
    private const int FingerprintBytes = 8;

    public static SensorTypes Of(Sensor sensor)
    {
        string[] facts =
        [
            .. sensor.Modes.Select(mode => Invariant($"mode {mode.Name} {mode.Width}")),
            .. NumberedPins(sensor).Select(pin => Invariant($"pin {pin.Name} {pin.Numbers[0]}")),
            // Whole picoseconds, because runtimes print a double's last digits differently.
            .. Limits(sensor.Modes[0])
                .Select(limit => Invariant($"limit {limit.Name} {(long)Math.Round(limit.Seconds * 1e12)}")),
        ];
        using var hasher = SHA256.Create();
        var hash = hasher.ComputeHash(Encoding.UTF8.GetBytes(string.Join("\n", facts)));
        var fingerprint = BitConverter.ToString(hash, 0, FingerprintBytes).Replace("-", "");
        return new SensorTypes(
            Identifiers.Sensor(sensor.Info.Name),
            new EquatableList<string>(ModeMembers(sensor)),
            fingerprint
        );
    }

    public static List<string> ModeMembers(Sensor sensor) =>
        Identifiers.Members(sensor.Modes.Select(mode => mode.Name));

    public static List<Pin> NumberedPins(Sensor sensor) =>
        [.. sensor.Pins.Where(pin => pin.Numbers.Count > 0 && pin.Kind is PinKind.Clock or PinKind.Video)];

    public static List<LimitConstant> Limits(SensorMode mode) =>
        [
            .. from limit in mode.Limits
            where limit is IntervalLimit or PeriodLimit or TransitionLimit
            from side in new[] { (Word: "Min", Bound: limit.Rating.Min), (Word: "Max", Bound: limit.Rating.Max) }
            where side.Bound is { Symbol: null, Value: > 0 }
            let name = $"{limit.Symbol} {side.Word}{(limit is PeriodLimit ? "Period" : "")}Ns"
            select new LimitConstant(name, limit.Description, side.Word == "Min", side.Bound!.Value),
        ];
}
