using Linescan.Compiler.Definitions;
using Linescan.Compiler.Solving;

namespace Linescan.Compiler.Lowering;

/// <summary>The transfer in which the mode pins leave the levels that they had before.</summary>
internal sealed class ModeSwitch
{
    public ModeSwitch(TransferProblem ordinary, IReadOnlyList<Level> before)
    {
        var (setup, start) = (ordinary.Pixel.Problem.Setup, ordinary.Start.With(before));
        var steps = setup.Sensor.Transfer.Concat(setup.Sensor.Passes.FirstOrDefault() ?? [])
            .Select(step => new Step([.. step.Moves.Select(move => move.Kind == MoveKind.Switch ? new Move(move.Pin, setup.Rest[move.Pin]) : move)]));
        (Before, Problem) = (before, new TransferProblem(ordinary.Pixel, TransferProblem.Effective(steps, start), [], start));
    }

    public IReadOnlyList<Level> Before { get; }

    public TransferProblem Problem { get; }

    /// <summary>The switch in which every mode pin that is not tied moves, if there is any.</summary>
    public static ModeSwitch? Largest(TransferProblem ordinary)
    {
        var setup = ordinary.Pixel.Problem.Setup;
        var before = setup.Sensor.Transfer.Moves().Where(move => move.Kind == MoveKind.Switch && setup.SensorPins.Mask(move.Pin) != 0).Select(move => new Level(move.Pin, !setup.Rest[move.Pin])).ToList();
        return before.Count == 0 ? null : new ModeSwitch(ordinary, before);
    }
}
