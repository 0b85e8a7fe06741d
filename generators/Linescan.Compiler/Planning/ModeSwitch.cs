using Linescan.Compiler.Definitions;
using Linescan.Compiler.Timing;

namespace Linescan.Compiler.Planning;

/// <summary>The transfer in which the mode pins leave the levels that they had before.</summary>
internal sealed class ModeSwitch
{
    public ModeSwitch(PixelSchedule pixel, IReadOnlyList<Level> before)
    {
        var setup = pixel.Setup;
        Move ToNewLevel(Move move) => move.Kind == MoveKind.Switch ? new Move(move.Pin, setup.Rest[move.Pin]) : move;
        var steps = setup
            .Sensor.Transfer.Concat(setup.Sensor.Passes.FirstOrDefault() ?? [])
            .Select(step => new Step([.. step.Moves.Select(ToNewLevel)]));
        var start = TransferProblem.OrdinaryStart(setup).With(before);
        Before = before;
        Problem = new TransferProblem(pixel, TransferProblem.Effective(steps, start), passes: [], start);
    }

    public IReadOnlyList<Level> Before { get; }

    public TransferProblem Problem { get; }

    /// <summary>The switch in which every mode pin that is not tied moves, if there is any.</summary>
    public static ModeSwitch? Largest(PixelSchedule pixel)
    {
        var setup = pixel.Setup;
        var driven = setup
            .Sensor.Transfer.Moves()
            .Where(move => move.Kind == MoveKind.Switch && setup.SensorPins.Mask(move.Pin) != 0);
        var before = driven.Select(move => new Level(move.Pin, !setup.Rest[move.Pin])).ToList();
        return before.Count == 0 ? null : new ModeSwitch(pixel, before);
    }

    /// <summary>
    /// The levels that an earlier mode gives the pins which this one switches by rule, where they differ.
    /// </summary>
    public static List<Level> LevelsLeftBehind(Sensor sensor, SensorMode mode, string? earlierMode) =>
        [
            .. from old in sensor
                .Modes.Where(candidate => candidate.Name == earlierMode)
                .SelectMany(candidate => candidate.Hold)
            where
                mode.Hold.Contains(old.Opposite)
                && mode.Transfer.Moves().Any(move => move.Kind == MoveKind.Switch && move.Pin == old.Pin)
            select old,
        ];
}
