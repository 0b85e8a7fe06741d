using Linescan.Compiler.Definitions;

namespace Linescan.Compiler.Reading;

/// <summary>What the steps of a pixel period must be like to repeat.</summary>
internal static class CycleFaults
{
    public static bool NamesAPinTwice(Step step) =>
        step.Moves.Select(move => move.Pin).Distinct().Count() < step.Moves.Count;

    public static string? Of(IReadOnlyList<Step> steps)
    {
        if (steps.Any(step => step.Moves.Count == 0 || NamesAPinTwice(step)))
        {
            return "each step of a pixel moves one pin or more, and names each once.";
        }

        var odd = steps.Moves().GroupBy(move => move.Pin).FirstOrDefault(group => !Repeats([.. group]));
        return odd is null
            ? null
            : $"{odd.Key} must rise and fall by turns, and end the pixel as it began. "
                + $"A pin that changes once a pixel is written \"{odd.Key} rise/fall\".";
    }

    private static bool Repeats(List<Move> moves) =>
        moves is [{ Kind: not MoveKind.Plain }]
        || Enumerable
            .Range(0, moves.Count)
            .All(i => moves[i].Kind == MoveKind.Plain && moves[i].Rises != moves[(i + 1) % moves.Count].Rises);
}
