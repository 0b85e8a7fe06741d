using System.Runtime.CompilerServices;

namespace Linescan.Simulation.Parts;

/// <summary>
/// The last few levels of the converters' outputs, since the host reads them as they were a moment ago.
/// </summary>
internal sealed class DataLines
{
    private const int Kept = 16;

    private readonly (long Time, uint Gpios)[] _history = new (long, uint)[Kept];
    private int _newest;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Put(long picoseconds, uint gpios) =>
        _history[_newest = (_newest + 1) & (Kept - 1)] = (picoseconds, gpios);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint At(long picoseconds)
    {
        int at = _newest;
        for (int older = 1; older < Kept && _history[at].Time > picoseconds; older++)
        {
            at = (at - 1) & (Kept - 1);
        }

        return _history[at].Gpios;
    }
}
