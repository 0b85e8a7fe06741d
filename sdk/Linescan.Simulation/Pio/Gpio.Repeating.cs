using System.Runtime.CompilerServices;

namespace Linescan.Simulation.Pio;

// Watching one turn of a loop. If it leaves pads and board as it found them, every later turn will do what it did.
internal sealed partial class Gpio
{
    private readonly IRepeatingBoard? _repeating = board as IRepeatingBoard;
    private long[]? _stateBeforeTurn;

    public bool IsWatching => _stateBeforeTurn is not null;

    /// <summary>
    /// Whether a loop that reads these pins may be repeated: the board alone has to decide what it reads.
    /// </summary>
    public bool CanRepeat(uint readPins) =>
        _repeating is not null && SynchroniserBypass == 0 && (readPins & Driven & _inputEnabled) == 0;

    public void StartWatching(long cycle)
    {
        _stateBeforeTurn = LogicState(cycle);
        _repeating!.StartNoting();
    }

    public void StopWatching()
    {
        _stateBeforeTurn = null;
        _repeating!.StopNoting();
    }

    public bool IsAsBeforeTurn(long cycle) => LogicState(cycle).AsSpan().SequenceEqual(_stateBeforeTurn);

    /// <summary>Does the watched turn again, and gives what each <see cref="Read"/> would have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Repeat(int turns, long period, Span<uint> inputs)
    {
        _repeating!.Repeat(turns, period, inputs);
        Postpone(turns * period);
        foreach (ref uint levels in inputs)
        {
            levels = AsInputs(levels);
        }
    }

    /// <summary>Makes the pads' last changes those of a later turn of the same loop.</summary>
    public void Postpone(long cycles)
    {
        LastChange += cycles;
        _previousChange += cycles;
    }

    public long[] PadState(long cycle) =>
        [
            (long)Latch,
            (long)_pads,
            (long)_padsBefore,
            (long)_padsBeforeThat,
            cycle - LastChange,
            cycle - _previousChange,
        ];

    private long[] LogicState(long cycle) => [.. PadState(cycle), .. _repeating!.LogicState(cycle)];
}
