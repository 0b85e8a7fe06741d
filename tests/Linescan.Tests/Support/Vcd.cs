using System.Globalization;

namespace Linescan.Tests.Support;

/// <summary>
/// A plain reading of the tool's VCD files that owes nothing to the product: each signal's levels with their times in
/// nanoseconds.
/// </summary>
internal sealed class Vcd
{
    private readonly Dictionary<string, List<(long Time, bool High)>> _signals = [];

    public Vcd(string path)
    {
        var (names, scope, time) = (new Dictionary<string, string>(), "", 0L);
        foreach (string line in File.ReadLines(path))
        {
            switch (line.Split(' '))
            {
                case ["$scope", _, var name, _]:
                    scope = name;
                    break;
                case ["$var", _, _, var code, var name, _]:
                    _signals[names[code] = $"{scope}.{name}"] = [];
                    break;
                case [['#', .. var digits]]:
                    time = long.Parse(digits, CultureInfo.InvariantCulture);
                    break;
                case [[var level and ('0' or '1'), .. var code]]:
                    _signals[names[code]].Add((time, level == '1'));
                    break;
            }
        }
    }

    public IReadOnlyDictionary<string, List<(long Time, bool High)>> Signals => _signals;

    public List<long> Rises(string signal) =>
        [.. _signals[signal].Skip(1).Where(change => change.High).Select(change => change.Time)];

    public List<long> Falls(string signal) =>
        [.. _signals[signal].Skip(1).Where(change => !change.High).Select(change => change.Time)];

    /// <summary>For each of the first edges, the time to the next of the second.</summary>
    public static List<long> Gaps(List<long> starts, List<long> to) =>
        [
            .. from start in starts
            let index = to.BinarySearch(start + 1)
            let next = index < 0 ? ~index : index
            where next < to.Count
            select to[next] - start,
        ];
}
