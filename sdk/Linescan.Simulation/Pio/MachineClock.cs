namespace Linescan.Simulation.Pio;

/// <summary>
/// When a state machine next acts. Times are in 256ths of a system cycle and round down to a cycle,
/// which spreads a fractional divider's long and short ticks as the hardware does.
/// </summary>
internal struct MachineClock()
{
    public const int FractionBits = 8;
    public const long Never = long.MaxValue;

    // While the machine sleeps: one of the divider's ticks, and the ticks of delay still to serve.
    private long _phase;
    private long _owedTicks;

    public long Time { get; set; } = Never;

    public long Tick { get; set; } = 1 << FractionBits;

    public readonly bool IsAsleep => Time == Never;

    /// <summary>Sleeps on a stalled instruction, which cannot be tried again before the next tick.</summary>
    public void SleepOnStall()
    {
        _phase = Time + Tick;
        _owedTicks = 0;
        Time = Never;
    }

    /// <summary>Sleeps from the given cycle on, keeping what is left of a delay.</summary>
    public void Freeze(long cycle)
    {
        if (!IsAsleep)
        {
            _owedTicks = (Time - (cycle << FractionBits)) / Tick;
            _phase = Time - (_owedTicks * Tick);
            Time = Never;
        }
    }

    /// <summary>Wakes at the divider's first tick in or after the given cycle.</summary>
    public void Wake(long cycle)
    {
        if (IsAsleep)
        {
            long missed = Math.Max(0, (cycle << FractionBits) - _phase + Tick - 1) / Tick;
            Time = _phase + ((missed + _owedTicks) * Tick);
        }
    }

    /// <summary>The time until it acts. While it sleeps, it is negative and tells where its ticks fall.</summary>
    public readonly long TimeFrom(long cycle)
    {
        long now = cycle << FractionBits;
        return IsAsleep ? -1 - ((((now - _phase) % Tick) + Tick) % Tick) : Time - now;
    }

    public void Postpone(long cycles)
    {
        _phase += cycles << FractionBits;
        Time += IsAsleep ? 0 : cycles << FractionBits;
    }

    public void SleepUntilWoken()
    {
        if (!IsAsleep)
        {
            (_phase, _owedTicks, Time) = (Time, 0, Never);
        }
    }

    /// <summary>Moves a sleeping clock's ticks so that one falls on the given cycle.</summary>
    public void Align(long cycle) => _phase = cycle << FractionBits;

    /// <summary>Drops the rest of a sleeping clock's delay.</summary>
    public void ForgetDelay() => _owedTicks = 0;
}
