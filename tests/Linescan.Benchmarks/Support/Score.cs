namespace Linescan.Benchmarks;

/// <summary>Prints each figure that has a target, and all of them again at the end.</summary>
internal static class Score
{
    private static readonly List<string> Lines = [];

    public static void AtLeast(string what, double value, double target, string unit) => Add(what, value, unit, $"at least {target}", value >= target);

    public static void AtMost(string what, double value, double target, string unit) => Add(what, value, unit, $"at most {target}", value <= target);

    /// <summary>A ratio to a peer that did other work means nothing, so a disagreement ends the run.</summary>
    public static void RequireAgreement(bool agrees, string who)
    {
        if (!agrees)
        {
            throw new InvalidOperationException($"The result of {who} differs from ours.");
        }
    }

    public static void Summarize() => Lines.ForEach(Console.WriteLine);

    private static void Add(string what, double value, string unit, string target, bool holds)
    {
        Lines.Add($"{(holds ? "met   " : "MISSED")} {what}: {value:0.###} {unit} ({target})");
        Console.WriteLine(Lines[^1]);
    }
}
