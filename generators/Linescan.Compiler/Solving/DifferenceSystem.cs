namespace Linescan.Compiler.Solving;

/// <summary>
/// Whole-number times under constraints of the form "b is at least n after a".
/// It keeps all shortest paths, so the room left between any two times is known at once.
/// </summary>
internal sealed class DifferenceSystem
{
    public const long Unbounded = long.MaxValue / 4;

    private readonly long[] _most;

    public DifferenceSystem(int count)
    {
        Count = count;
        _most = new long[count * count];
        for (var i = 0; i < _most.Length; i++)
        {
            _most[i] = i % (count + 1) == 0 ? 0 : Unbounded;
        }
    }

    private DifferenceSystem(DifferenceSystem original) => (Count, _most) = (original.Count, (long[])original._most.Clone());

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

        var (most, count) = (_most, Count);
        for (var row = 0; row < most.Length; row += count)
        {
            var throughNew = most[row + to] - ticks;
            if (most[row + to] == Unbounded || throughNew >= most[row + from])
            {
                continue;
            }

            for (var column = 0; column < count; column++)
            {
                var onward = most[(from * count) + column];
                if (onward != Unbounded && throughNew + onward < most[row + column])
                {
                    most[row + column] = throughNew + onward;
                }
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
