namespace Linescan.Benchmarks;

/// <summary>Prints each figure that has a target.</summary>
internal static class Score
{
    private const string Met = "met   ",
        Missed = "MISSED";

    public static void AtLeast(string what, double value, double target, string unit) =>
        Add(what, value, unit, $"at least {target}", value >= target);

    public static void AtMost(string what, double value, double target, string unit) =>
        Add(what, value, unit, $"at most {target}", value <= target);

    /// <summary>A ratio to a peer that did other work means nothing, so a disagreement ends the run.</summary>
    public static void RequireAgreement(bool agrees, string who)
    {
        if (!agrees)
        {
            throw new InvalidOperationException($"The result of {who} differs from ours.");
        }
    }

    public static bool IsScore(string line) =>
        line.StartsWith(Met, StringComparison.Ordinal) || line.StartsWith(Missed, StringComparison.Ordinal);

    private static void Add(string what, double value, string unit, string target, bool holds) =>
        Console.WriteLine($"{(holds ? Met : Missed)} {what}: {value:0.###} {unit} ({target})");
}
