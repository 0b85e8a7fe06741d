namespace Linescan.RaspberryPi.Pio;

internal static class Bits
{
    /// <summary>The positions of the ones in a mask, lowest first.</summary>
    public static IEnumerable<int> Of(uint mask) => Enumerable.Range(0, 32).Where(bit => ((mask >> bit) & 1) != 0);
}
