using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;

namespace Linescan.Compiler.Timing;

/// <summary>The levels that a step gives its GPIOs, in even and in odd pixels.</summary>
internal readonly record struct PinChange(uint Gpios, uint Even, uint Odd)
{
    public bool Alternates => ((Even ^ Odd) & Gpios) != 0;

    /// <summary>A step's change to those of its GPIOs that are allowed.</summary>
    public static PinChange Of(WiredPart part, Step step, uint allowed = uint.MaxValue) =>
        new(part.Mask(step.Moves) & allowed, part.Drive(0, step.Moves, pixel: 0), part.Drive(0, step.Moves, pixel: 1));

    public uint Apply(uint levels, int pixel = 0) => (levels & ~Gpios) | ((pixel % 2 == 0 ? Even : Odd) & Gpios);
}
