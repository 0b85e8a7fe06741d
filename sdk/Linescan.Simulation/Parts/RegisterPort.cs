using Linescan.Compiler.Definitions;
using Linescan.Compiler.Waveforms;

namespace Linescan.Simulation.Parts;

/// <summary>A converter's registers and the three-wire port that writes them.</summary>
internal sealed class RegisterPort(ControlPort port, ClockPins pins)
{
    private readonly Dictionary<int, int> _values = port
        .Registers.DistinctBy(register => register.Address)
        .ToDictionary(register => register.Address, register => register.PowerOn);
    private readonly LevelSet _selected = pins.Levels(Role.Converter, [port.Select]);
    private readonly ulong _clock = pins.Bit(Role.Converter, port.Clock);
    private readonly ulong _data = pins.Bit(Role.Converter, port.Data);
    private int _frame;
    private int _bits;

    public ulong Pins => _selected.Pins | _clock;

    /// <summary>All that decides what later edges write.</summary>
    public IEnumerable<long> LogicState => [_frame, _bits];

    public bool Selects(ConverterMode mode) =>
        mode.Control?.Registers.All(register =>
            (register.ModeValue ?? _values.GetValueOrDefault(register.Address))
            == _values.GetValueOrDefault(register.Address)
        ) == true;

    public double GainOf(string input) =>
        port.Gain is { } gain && gain.Addresses.TryGetValue(input, out int address)
            ? gain.GainOf(_values[address] & gain.TopCode)
            : 1;

    public double OffsetOf(string input) =>
        port.Offset is { } offset && offset.Addresses.TryGetValue(input, out int address)
            ? offset.OffsetOf(_values[address] & ((2 * offset.TopMagnitude) + 1))
            : 0;

    public void OnEdge(ulong pin, ulong levels)
    {
        if (pin == _selected.Pins)
        {
            (_frame, _bits) = (0, 0);
        }

        if (pin != _clock || (levels & _clock) == 0 || !_selected.AllHold(levels))
        {
            return;
        }

        _frame = (_frame << 1) | ((levels & _data) != 0 ? 1 : 0);
        if (++_bits == port.FrameBits && _values.ContainsKey(_frame >> port.AddressShift))
        {
            _values[_frame >> port.AddressShift] = _frame & ((1 << port.AddressShift) - 1);
        }
    }
}
