namespace Linescan.Compiler.Solving;

/// <summary>What makes something happen in the pixel period.</summary>
internal enum Slot
{
    /// <summary>The sampler's set instruction. Several at one tick are one instruction.</summary>
    Set,

    /// <summary>An edge of the data clock, which rides on any of the sampler's instructions.</summary>
    Side,
    Read,
    Toggle,

    /// <summary>Starts the follower's pixel.</summary>
    Signal,
    Jump,

    /// <summary>The loop that clocks a serial converter. The sampler can do nothing else meanwhile.</summary>
    Burst,

    /// <summary>The follower's set instruction.</summary>
    Follow,
}

/// <summary>Something that happens at a solved time, with the levels it gives its GPIOs in even and in odd pixels.</summary>
internal sealed record PixelEvent(int Variable, Slot Slot, uint Gpios = 0, uint Even = 0, uint Odd = 0)
{
    public uint Apply(uint levels, int pixel = 0) => (levels & ~Gpios) | ((pixel % 2 == 0 ? Even : Odd) & Gpios);
}

/// <summary>The time from one edge of a clock to its next.</summary>
/// <param name="From">The first edge's variable.</param>
/// <param name="To">The second edge's.</param>
/// <param name="EvenTicks">Its length if all halves were alike.</param>
/// <param name="WrappedTicks">A whole pixel if the second edge lies in the next one.</param>
internal readonly record struct ClockHalf(int From, int To, long EvenTicks, long WrappedTicks);

/// <summary>A solved pixel period. Times are in ticks from the start of the sampler's loop, and may lie outside it.</summary>
internal sealed record PixelSchedule(PixelProblem Problem, IReadOnlyList<long> Times)
{
    public PixelGrid Grid => Problem.Grid;

    public long InLoop(int variable) => Whole.Modulo(Times[variable], Grid.Ticks);

    public long SensorStep(int step) => Times[Problem.SensorSteps[step]];
}
