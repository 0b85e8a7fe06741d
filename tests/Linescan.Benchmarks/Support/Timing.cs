using System.Diagnostics;

namespace Linescan.Benchmarks;

internal static class Timing
{
    public static double Seconds(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>
    /// Each contender's median time after a round to warm up. They take turns, so a slow moment of the machine hits all
    /// alike.
    /// </summary>
    public static double[] Medians(int rounds, params Func<double>[] contenders)
    {
        var times = Enumerable
            .Range(0, rounds + 1)
            .Select(_ => Array.ConvertAll(contenders, contender => contender()))
            .ToList();
        return
        [
            .. contenders.Select(
                (_, index) => times.Skip(1).Select(round => round[index]).Order().ElementAt(rounds / 2)
            ),
        ];
    }
}
