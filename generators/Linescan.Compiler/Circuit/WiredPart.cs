using Linescan.Compiler.Definitions;

namespace Linescan.Compiler.Circuit;

/// <summary>A part in one mode, seen from the GPIOs. Each of its clock pins must be wired.</summary>
internal sealed class WiredPart
{
    private readonly Dictionary<string, (Wire Wire, PinTiming Timing)> _pins;
    private readonly Host _host;

    public WiredPart(Rig rig, Role role, PartMode mode)
    {
        (Mode, _host) = (mode, rig.Host);
        PinTiming TimingOf(Wire wire)
        {
            var timing = PinTiming.Of(wire, rig.Host);
            var isDirect = wire is { IsLatched: false, Tied: null };
            return isDirect ? timing with { Latest = timing.Latest + rig.Host.Engine.DirectPinDoubt } : timing;
        }

        _pins = rig
            .Wires.Where(wire => wire.Role == role)
            .ToDictionary(wire => wire.Pin.Name, wire => (wire, TimingOf(wire)));
    }

    public PartMode Mode { get; }

    public IEnumerable<Wire> ClockWires =>
        _pins.Values.Select(entry => entry.Wire).Where(wire => wire.Pin.Kind == PinKind.Clock);

    public Wire Wire(string pin) => _pins[pin].Wire;

    public PinTiming Timing(string pin) => _pins[pin].Timing;

    /// <summary>
    /// How much longer than from 10% to 90% an edge takes, if it counts until two opposite pins are so many volts
    /// apart.
    /// </summary>
    public long EdgeBeyondUsual(string pin, double voltsApart)
    {
        const long Endless = 1L << 57;
        var swing = Wire(pin).Through.LastOrDefault()?.Supply ?? _host.OutputVoltage;
        var shareLeft = (1 - (voltsApart / swing)) / 2;
        if (shareLeft <= 0)
        {
            return Endless;
        }

        // An RC edge passes from one share of its swing to the mirrored share in ln((1 - s) / s) time constants.
        var ratio = Math.Log((1 - shareLeft) / shareLeft) / Math.Log(0.9 / 0.1);
        return (long)Math.Round(Timing(pin).Edge * Math.Max(0, ratio - 1));
    }

    /// <summary>The pin's GPIO as a bit, or 0 if it is tied.</summary>
    public uint Mask(string pin) => Wire(pin) is { Tied: null } wire ? 1u << wire.Gpio : 0;

    public uint Mask(IEnumerable<Move> moves) => moves.Aggregate(0u, (mask, move) => mask | Mask(move.Pin));

    /// <summary>The GPIO levels that give the pin a level and leave the rest alone.</summary>
    public uint Drive(uint levels, string pin, bool high) =>
        high != Wire(pin).Inverts ? levels | Mask(pin) : levels & ~Mask(pin);

    public uint Drive(uint levels, IEnumerable<Move> moves, int pixel = 0) =>
        moves.Aggregate(levels, (result, move) => Drive(result, move.Pin, move.RisesIn(pixel)));
}
