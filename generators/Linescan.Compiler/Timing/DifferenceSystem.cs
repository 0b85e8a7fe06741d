namespace Linescan.Compiler.Timing;

/// <summary>
/// Whole-number times under constraints of the form "b is at least n after a".
/// It keeps all shortest paths, so the room left between any two times is known at once.
/// </summary>
internal sealed class DifferenceSystem
{
    public const long Unbounded = long.MaxValue / 4;

    private readonly long[] _most;

    // Scratch space, which copies share: all of them serve one thread.
    private readonly (int Index, long Onward)[] _columns;

    public DifferenceSystem(int count)
    {
        Count = count;
        (_most, _columns) = (new long[count * count], new (int, long)[count]);
        for (var i = 0; i < _most.Length; i++)
        {
            _most[i] = i % (count + 1) == 0 ? 0 : Unbounded;
        }
    }

    private DifferenceSystem(DifferenceSystem original) =>
        (Count, _most, _columns) = (original.Count, (long[])original._most.Clone(), original._columns);

    public int Count { get; }

    public DifferenceSystem Copy() => new(this);

    /// <summary>The latest that <paramref name="to"/> can be, counted from <paramref name="from"/>.</summary>
    public long Most(int from, int to) => _most[(from * Count) + to];

    public long Least(int from, int to) => -Most(to, from);

    /// <summary>Adds the constraint, unless it would leave no solution.</summary>
    public bool TryAtLeast(int from, int to, long ticks)
    {
        if (ticks > Most(from, to))
        {
            return false;
        }

        if (ticks <= Least(from, to))
        {
            return true;
        }

        // A path gets shorter only if both its parts through the new constraint do.
        var (most, columns, improved) = (_most, _columns, 0);
        for (int column = 0, fromRow = from * Count, toRow = to * Count; column < columns.Length; column++)
        {
            if (most[fromRow + column] is var onward && onward != Unbounded && onward - ticks < most[toRow + column])
            {
                columns[improved++] = (column, onward);
            }
        }

        for (var row = 0; row < most.Length; row += columns.Length)
        {
            var throughNew = most[row + to] - ticks;
            if (most[row + to] == Unbounded || throughNew >= most[row + from])
            {
                continue;
            }

            for (var i = 0; i < improved; i++)
            {
                ref var path = ref most[row + columns[i].Index];
                path = Math.Min(path, throughNew + columns[i].Onward);
            }
        }

        return true;
    }

    /// <summary>Adds both bounds or neither.</summary>
    public bool TryBetween(int from, int to, long least, long most) =>
        least <= most && most >= Least(from, to) && TryAtLeast(from, to, least) && TryAtLeast(to, from, -most);

    public bool TryExactly(int from, int to, long ticks) => TryBetween(from, to, ticks, ticks);

    /// <summary>The solution in which everything happens as soon after time 0 as it can.</summary>
    public long[] Earliest() => [.. Enumerable.Range(0, Count).Select(variable => Least(0, variable))];
}
