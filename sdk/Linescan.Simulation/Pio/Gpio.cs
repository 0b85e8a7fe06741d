using System.Runtime.CompilerServices;

namespace Linescan.Simulation.Pio;

internal enum PadOverride
{
    Normal,
    Invert,
    Low,
    High,
}

/// <summary>The way from the block's output latch to the board, and back through the input synchroniser.</summary>
internal sealed partial class Gpio(IBoard board)
{
    public const int Count = 28;
    public const int SynchroniserCycles = 2;

    // Like the latch, these hold levels in the low half and output enables in the high half.
    private ulong _selected,
        _forced,
        _flipped,
        _passed;
    private ulong _shownLatch;
    private ulong _pads,
        _padsBefore,
        _padsBeforeThat;
    private long _previousChange = long.MinValue;
    private uint _levels;
    private bool _boardKnowsLevels;
    private readonly List<(long Cycle, ulong Pads)> _slowPads = [];
    private uint _inputEnabled,
        _inputForced,
        _inputFlipped;

    /// <summary>What the machines have written: levels in the low half, directions in the high half.</summary>
    public ulong Latch { get; set; }

    /// <summary>The cycle in which a pad last changed.</summary>
    public long LastChange { get; private set; } = long.MinValue;

    public uint SynchroniserBypass { get; set; }

    /// <summary>
    /// The cycles that a driven pin's level needs to get out through its pad and back in. The board sees no delay.
    /// </summary>
    public int PadCycles { get; set; }

    public uint Levels => _levels;

    public uint Driven => (uint)(_pads >> 32);

    public void Write(PinWrite write) => Latch = write.ApplyTo(Latch);

    /// <summary>Hands pins to the PIO block, or takes them away, which leaves them undriven.</summary>
    public void Select(uint pins, bool pio, long cycle)
    {
        _selected = PinWrite
            .Masked(pins, pio ? pins : 0, false)
            .Then(PinWrite.Masked(pins, pio ? pins : 0, true))
            .ApplyTo(_selected);
        Reroute(cycle);
    }

    public void OverrideOutput(int pin, bool direction, PadOverride mode, long cycle)
    {
        _forced = PinWrite.Range(pin, 1, (uint)mode >> 1, direction).ApplyTo(_forced);
        _flipped = PinWrite.Range(pin, 1, (uint)mode, direction).ApplyTo(_flipped);
        Reroute(cycle);
    }

    public void OverrideInput(int pin, PadOverride mode)
    {
        _inputForced = (uint)PinWrite.Range(pin, 1, (uint)mode >> 1, false).ApplyTo(_inputForced);
        _inputFlipped = (uint)PinWrite.Range(pin, 1, (uint)mode, false).ApplyTo(_inputFlipped);
    }

    public void EnableInputs(uint pins, bool enabled) =>
        _inputEnabled = enabled ? _inputEnabled | pins : _inputEnabled & ~pins;

    /// <summary>
    /// Puts the latch on the pads once every machine has had its turn, so the board never sees a write that lost.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndCycle(long cycle)
    {
        if (Latch != _shownLatch)
        {
            Show(cycle);
        }
    }

    /// <summary>The inputs as an instruction in this cycle sees them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Read(long cycle)
    {
        uint levels = PadsAt(cycle - SynchroniserCycles);
        if (SynchroniserBypass != 0)
        {
            levels = (levels & ~SynchroniserBypass) | (PadsAt(cycle) & SynchroniserBypass);
        }

        return AsInputs(levels);
    }

    /// <summary>Whether a pin's input will stay as it is until the block itself changes a pad.</summary>
    public bool IsSteady(int pin, long cycle) =>
        ((Driven >> pin) & 1) != 0 && LastChange <= cycle - SynchroniserCycles - PadCycles;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint AsInputs(uint levels) => (levels & _inputEnabled & ~_inputForced) ^ _inputFlipped;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint PadsAt(long cycle)
    {
        ulong pads =
            LastChange <= cycle ? _pads
            : _previousChange <= cycle ? _padsBefore
            : _padsBeforeThat;
        pads = PadCycles == 0 ? pads : SlowPadsAt(cycle - PadCycles);
        uint driven = (uint)(pads >> 32);
        return ((uint)pads & driven) | (board.Sense(cycle) & ~driven);
    }

    private ulong SlowPadsAt(long cycle) => _slowPads.FindLast(change => change.Cycle <= cycle).Pads;

    private void NoteSlowPads(long cycle)
    {
        _slowPads.Add((cycle, _pads));
        while (_slowPads.Count > 1 && _slowPads[1].Cycle <= cycle - PadCycles - SynchroniserCycles)
        {
            _slowPads.RemoveAt(0);
        }
    }

    private void Reroute(long cycle)
    {
        _passed = _selected & ~_forced;
        Show(cycle);

        // The board hears of the first driven pads even if all of them are low.
        if (!_boardKnowsLevels && Driven != 0 && _levels == 0)
        {
            board.Drive(cycle, 0);
        }

        _boardKnowsLevels |= Driven != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Show(long cycle)
    {
        _shownLatch = Latch;
        ulong pads = (Latch & _passed) ^ _flipped;
        if (cycle != LastChange)
        {
            _padsBeforeThat = _padsBefore;
            _padsBefore = _pads;
            _previousChange = LastChange;
            LastChange = cycle;
        }

        _pads = pads;
        if (PadCycles != 0)
        {
            NoteSlowPads(cycle);
        }

        uint levels = (uint)pads & (uint)(pads >> 32);
        if (levels != _levels)
        {
            _levels = levels;
            board.Drive(cycle, levels);
        }
    }
}
