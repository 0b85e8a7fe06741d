namespace Linescan.Compiler.Targets.Pio;

/// <summary>Neighbouring GPIOs that one instruction writes together.</summary>
internal readonly record struct GpioWindow(int Base, int Count)
{
    /// <summary>The most that a set instruction or a side-set can write.</summary>
    public const int Widest = 5;

    public uint Mask => (uint)((1L << Count) - 1) << Base;

    public bool Fits => Count <= Widest;

    /// <summary>The narrowest window that holds all the GPIOs.</summary>
    public static GpioWindow Around(uint gpios)
    {
        if (gpios == 0)
        {
            return default;
        }

        int first = 0,
            last = 31;
        for (; ((gpios >> first) & 1) == 0; first++) { }

        for (; ((gpios >> last) & 1) == 0; last--) { }

        return new GpioWindow(first, last - first + 1);
    }

    public static IEnumerable<int> Numbers(uint gpios) =>
        Enumerable.Range(0, 32).Where(gpio => ((gpios >> gpio) & 1) != 0);

    public int ValueOf(uint levels) => (int)((levels & Mask) >> Base);
}
