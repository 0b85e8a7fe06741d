namespace Linescan.RaspberryPi.Kernel;

/// <summary>
/// How an RP1's outputs are set up. A pad keeps whatever its last user chose, so nothing is left to chance.
/// </summary>
internal static class Pads
{
    /// <summary>The step for 8 mA, of 2, 4, 8 and 12. The strongest would ring on loose wires.</summary>
    public const uint Drive = 2;
}
