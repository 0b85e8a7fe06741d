using Linescan.Compiler.Timing;

namespace Linescan.Compiler.Targets.Pio;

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

/// <summary>Something that a machine does at a solved time.</summary>
internal sealed record PixelEvent(int Variable, Slot Slot, PinChange Change = default)
{
    /// <summary>Whether it takes one of the sampler's instructions.</summary>
    public bool OccupiesSampler => Slot is not (Slot.Follow or Slot.Side);

    public uint Apply(uint levels, int pixel = 0) => Change.Apply(levels, pixel);
}
