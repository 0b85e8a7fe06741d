using System.Runtime.CompilerServices;
using Linescan.Compiler.Definitions;

namespace Linescan.Compiler.Waveforms;

/// <summary>
/// Numbers the digital inputs of a sensor and then those of its converter, so that all their levels fit in one word.
/// </summary>
internal sealed class ClockPins(IEnumerable<Pin> sensor, IEnumerable<Pin> converter)
{
    public const int Most = 64;

    public IReadOnlyList<(Role Role, string Name)> All { get; } =
    [
        .. sensor.Where(pin => pin.Kind == PinKind.Clock).Select(pin => (Role.Sensor, pin.Name)),
        .. converter.Where(pin => pin.Kind == PinKind.Clock).Select(pin => (Role.Converter, pin.Name)),
    ];

    public int Index(Role role, string name) => All.IndexOf(pin => pin == (role, name));

    public ulong Bit(Role role, string name) => 1UL << Index(role, name);

    public Probe Probe(Role role, Edge edge) => new(Index(role, edge.Pin), edge.Slope, edge.Ordinal);

    public LevelSet Levels(Role role, IEnumerable<Level> levels) =>
        levels.Aggregate(default(LevelSet), (set, level) =>
            new LevelSet(set.Pins | Bit(role, level.Pin), set.High | (level.High ? Bit(role, level.Pin) : 0))
        );
}

/// <summary>An edge phrase with its pin as a number.</summary>
internal readonly record struct Probe(int Pin, Slope Slope, int Ordinal)
{
    public ulong Bit => 1UL << Pin;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Matches(int pin, bool rises, int ordinal) =>
        pin == Pin && (Slope == Slope.Either || Slope == Slope.Rise == rises) && (Ordinal == 0 || Ordinal == ordinal);
}

/// <summary>Levels for some pins, one bit each.</summary>
internal readonly record struct LevelSet(ulong Pins, ulong High)
{
    public bool AllHold(ulong levels) => (levels & Pins) == High;

    public bool AnyHolds(ulong levels) => (~(levels ^ High) & Pins) != 0;
}
