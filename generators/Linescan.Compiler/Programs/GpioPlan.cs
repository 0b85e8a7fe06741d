namespace Linescan.Programs;

/// <summary>The GPIOs that a rig owns. Bit n of each mask is GPIO n.</summary>
/// <param name="Outputs">GPIOs that the host drives.</param>
/// <param name="Inputs">GPIOs that the host reads.</param>
/// <param name="Idle">The levels at which the outputs rest safely, and from which a program starts.</param>
public sealed record GpioPlan(uint Outputs, uint Inputs, uint Idle);
