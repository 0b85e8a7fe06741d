namespace Linescan.Imaging;

/// <summary>A ring of the latest corrected lines, from which aligned rows are put together.</summary>
internal sealed unsafe class LineHistory(int lines, int samples)
{
    private readonly AlignedBuffer<ushort> _ring = new(checked(lines * samples));
    private int _newest;

    /// <summary>Makes the oldest line's place that of the newest.</summary>
    public void Advance() => _newest = (_newest + 1) % lines;

    public ushort* Line(int age) => _ring.Pointer + ((_newest - age + lines) % lines * samples);
}
