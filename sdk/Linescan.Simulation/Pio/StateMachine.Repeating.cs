using System.Numerics;
using System.Runtime.CompilerServices;

namespace Linescan.Simulation.Pio;

// A pixel loop's turns are all alike. One is run edge by edge and watched, and the board then repeats what those edges
// did to it.
internal sealed partial class StateMachine
{
    // Watching a turn costs about as much as running a few.
    private const int FewestRepeats = 8;
    private const int TurnsBetweenTries = 16;

    private readonly CountedLoop?[] _loops = new CountedLoop?[PioBlock.MemorySize + 1];
    private readonly uint[] _inputs = new uint[1024];
    private long _nextTry;

    /// <summary>Called before the jump that closes a loop. Gives the number of turns that it has dealt with.</summary>
    private uint RepeatTurns(CountedLoop loop, uint counter, long time, long horizon)
    {
        long cycle = time >> MachineClock.FractionBits;
        uint most = (uint)Math.Clamp((horizon - 1 - time) / loop.Duration, 0, counter);
        if (!gpio.IsWatching)
        {
            if (
                Batch(loop, most) > FewestRepeats
                && gpio.CanRepeat(BitOperations.RotateLeft(loop.ReadMask, _config.InBase))
            )
            {
                gpio.StartWatching(cycle);
            }
            else
            {
                _nextTry = time + (TurnsBetweenTries * loop.Duration);
            }

            return 0;
        }

        bool repeats = gpio.IsAsBeforeTurn(cycle);
        gpio.StopWatching();
        uint done = 0;
        for (int turns; repeats && (turns = Batch(loop, most - done)) > 0; done += (uint)turns)
        {
            var inputs = _inputs.AsSpan(0, turns * loop.Reads.Length);
            gpio.Repeat(turns, loop.Cycles, inputs);
            ShiftAllIn(inputs, loop.Reads);
        }

        _nextTry = repeats ? 0 : time + (TurnsBetweenTries * loop.Duration);
        return done;
    }

    /// <summary>The turns that can go at once: none of them may stall on the FIFO or pause the block.</summary>
    private int Batch(CountedLoop loop, uint most) =>
        (int)Math.Min(most, Math.Min(Reader?.Room ?? 0, _inputs.Length) / Math.Max(1, loop.Reads.Length));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ShiftAllIn(ReadOnlySpan<uint> inputs, byte[] reads)
    {
        int first = _config.InBase;
        for (int at = 0; at < inputs.Length; )
        {
            foreach (byte bits in reads)
            {
                ShiftIn(BitOperations.RotateRight(inputs[at++], first), bits);
            }
        }
    }
}
