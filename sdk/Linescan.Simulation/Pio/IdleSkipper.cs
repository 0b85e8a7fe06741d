namespace Linescan.Simulation.Pio;

/// <summary>
/// Skips the time in which clocks run but nothing is delivered, as in a long exposure.
/// It runs the machines one instruction at a time until machines, pads and board are as they were. Every later turn
/// would do the same.
/// </summary>
internal sealed class IdleSkipper(Gpio gpio, IrqFlags flags, IIdlingBoard board)
{
    // Cycles of silence before the first look. Each look that finds no loop doubles them.
    private const long ShortestPatience = 2048;
    private const long LongestPatience = 1 << 26;

    // Four pixels of a serial converter take about this many instructions.
    private const int LongestTurn = 320;

    // These are left to run edge by edge before anything else happens.
    private const int LastTurns = 2;

    private readonly Watched[] _machines = new Watched[PioBlock.MachineCount];
    private long _patience = ShortestPatience;
    private long? _nextLook;
    private Turn? _turn;

    /// <summary>Something is being delivered, or the processor may change the machines.</summary>
    public void Reset()
    {
        if (_nextLook is not null)
        {
            StopWatching();
            (_nextLook, _patience) = (null, ShortestPatience);
        }
    }

    /// <summary>Looks on before a machine acts.</summary>
    /// <param name="machines">All that are enabled.</param>
    /// <param name="next">The one that is about to act.</param>
    /// <param name="isCycleFresh">Whether no machine has acted in its cycle yet.</param>
    /// <param name="limit">The cycle at which the block must stop.</param>
    /// <returns>
    /// The cycle until which the machine may run on, or null if time was skipped and all has to be looked at anew.
    /// </returns>
    public long? Before(ReadOnlySpan<StateMachine> machines, StateMachine next, bool isCycleFresh, long limit)
    {
        long cycle = next.Time >> MachineClock.FractionBits;
        _nextLook ??= cycle + _patience;
        if (_turn is null && (cycle < _nextLook || !isCycleFresh || !TryStartWatching(machines, next, cycle)))
        {
            return _nextLook;
        }

        var turn = _turn!;
        if (isCycleFresh && next == turn.Anchor && cycle > turn.Start && TrySkip(machines, turn, cycle, limit))
        {
            return null;
        }

        Note(machines, next);
        if (++turn.Instructions > LongestTurn || !next.NextEffects.IsBlind)
        {
            GiveUp(cycle);
        }

        return cycle;
    }

    private bool TryStartWatching(ReadOnlySpan<StateMachine> machines, StateMachine next, long cycle)
    {
        // A machine that only tries its flag again need not come back to this place in step with the others.
        if (next.StillWaits)
        {
            return false;
        }

        if (StateOfPins(cycle) is not { } pins)
        {
            GiveUp(cycle);
            return false;
        }

        foreach (var machine in machines)
        {
            _machines[machine.Index] = new Watched(machine.IdleState(cycle), machine.X);
        }

        _turn = new Turn(next, cycle, pins);
        board.StartNoting();
        return true;
    }

    private void Note(ReadOnlySpan<StateMachine> machines, StateMachine next)
    {
        foreach (var machine in machines)
        {
            ref var watched = ref _machines[machine.Index];
            watched.TakesPart |= (machine == next || machine.Stall == Stall.Flag) && !machine.StillWaits;
        }

        var effects = next.NextEffects;
        ref var acting = ref _machines[next.Index];
        acting.WritesX |= effects.WritesX;
        acting.BitsOfX = Math.Max(acting.BitsOfX, effects.BitsOfX);
    }

    private bool TrySkip(ReadOnlySpan<StateMachine> machines, Turn turn, long cycle, long limit)
    {
        long period = cycle - turn.Start,
            turns = (limit - cycle) / period;
        foreach (var machine in machines)
        {
            turns = Math.Min(turns, TurnsAllowedBy(machine, cycle, period));
        }

        turns -= LastTurns;
        if (turns <= 0 || StateOfPins(cycle) is not { } pins || !pins.AsSpan().SequenceEqual(turn.Pins))
        {
            return false;
        }

        StopWatching();
        board.Idle(turns, period);
        gpio.Postpone(turns * period);
        foreach (var machine in machines)
        {
            if (_machines[machine.Index] is { TakesPart: true } watched)
            {
                machine.SkipTurns(turns * period, (uint)(turns * (watched.X - machine.X)));
            }
            else if (machine.StillWaits)
            {
                machine.SleepOn();
            }
        }

        (_nextLook, _patience) = (cycle + ((turns + LastTurns + 1) * period), ShortestPatience);
        return true;
    }

    private long TurnsAllowedBy(StateMachine machine, long cycle, long period)
    {
        var watched = _machines[machine.Index];
        if (!watched.TakesPart)
        {
            return machine.StillWaits ? long.MaxValue : ((machine.Time >> MachineClock.FractionBits) - cycle) / period;
        }

        if (machine.IdleState(cycle) != watched.State)
        {
            return 0;
        }

        // X may count the turns, as long as none of the bits that it shows differs from turn to turn.
        long countedDown = (long)watched.X - machine.X;
        bool onlyCounts = countedDown > 0 && !watched.WritesX && countedDown % (1L << watched.BitsOfX) == 0;
        return countedDown == 0 ? long.MaxValue
            : onlyCounts ? machine.X / countedDown
            : 0;
    }

    private long[]? StateOfPins(long cycle) =>
        board.IdleState(cycle) is { } ofBoard ? [flags.Visible, .. gpio.PadState(cycle), .. ofBoard] : null;

    private void GiveUp(long cycle)
    {
        StopWatching();
        _patience = Math.Min(2 * _patience, LongestPatience);
        _nextLook = cycle + _patience;
    }

    private void StopWatching()
    {
        if (_turn is not null)
        {
            _turn = null;
            board.StopNoting();
        }
    }

    /// <summary>A machine as the turn began, and what it has done since.</summary>
    private record struct Watched((int, Stall, uint, uint, int, int, long) State, uint X)
    {
        public bool TakesPart { get; set; }

        public bool WritesX { get; set; }

        public int BitsOfX { get; set; }
    }

    private sealed record Turn(StateMachine Anchor, long Start, long[] Pins)
    {
        public int Instructions { get; set; }
    }
}
