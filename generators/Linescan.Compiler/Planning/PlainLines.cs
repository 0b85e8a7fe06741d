using Linescan.Compiler.Definitions;
using Linescan.Compiler.Timing;

namespace Linescan.Compiler.Planning;

/// <summary>Lines in which no shutter is used.</summary>
internal sealed class PlainLines(LineBudget budget)
{
    private readonly TransferSchedule _transfer = budget.Transfer;
    private readonly Readout _readout = budget.Readout;

    /// <summary>A line that is exposed from one transfer to the next.</summary>
    public LinePlan WholeLine(long ticks)
    {
        var hasPasses = budget.Setup.Sensor.Passes.Count > 0;
        var holds = budget.HoldsOf(_transfer, _readout.Idle, hasPasses ? _transfer.FirstOfPass : _readout.Go);
        var turn = budget.ExposureEndIn(_transfer);
        holds[turn] = holds[turn] with { EndsExposure = true, StartsExposure = true };

        var levels = holds.Last().Levels;
        Segment readouts = hasPasses
            ? PassesAfter(levels)
            : new StartReadout(levels, ticks - budget.SyncTicks - _readout.Go);
        List<Segment> segments = [new Wait(_readout.Idle, _transfer.Step(0)), .. holds, readouts];
        return new LinePlan(LineKind.WholeLine, _transfer, _readout, segments, ticks, budget.InEachChannel(ticks))
        {
            SpareTicks = ticks - budget.BusyTicks,
        };
    }

    /// <summary>One transfer in which the mode pins change as the datasheet says, then readouts without end.</summary>
    public Outcome<LinePlan> Switching(ModeSwitch change)
    {
        var solved = change.Problem.Solve(_transfer.Divider);
        if (solved.Value is not { } transfer)
        {
            return solved.Failure!;
        }

        var readout = budget.Rules.ReadoutAfter(transfer);
        var oldLevels = budget.Setup.SensorPins.Drive(_readout.Idle, change.Before.Select(level => level.Move));
        var holds = budget.HoldsOf(transfer, oldLevels, readout.Go);
        List<Segment> segments =
        [
            new Wait(oldLevels, transfer.Step(0)),
            .. holds,
            new StartReadout(holds.Last().Levels, 1),
        ];
        return new LinePlan(LineKind.ModeSwitch, transfer, readout, segments, readout.Ticks + 1, Exposures: []);
    }

    private Passes PassesAfter(uint levelsBeforeFirst)
    {
        var passes = budget.Setup.Sensor.Passes;
        var sharedSteps = _transfer.Problem.Steps.Count;
        long TimeOf(int step) => step < passes[0].Count ? _transfer.Step(sharedSteps + step) : _readout.Go;
        IReadOnlyList<Hold> HoldsOf(IReadOnlyList<Step> steps, int pass)
        {
            var before = pass == 0 ? levelsBeforeFirst : _readout.Idle;
            return
            [
                .. steps.Select(
                    (_, step) =>
                        new Hold(
                            budget.Setup.SensorPins.Drive(before, steps.Take(step + 1).Moves()),
                            TimeOf(step + 1) - TimeOf(step)
                        )
                ),
            ];
        }

        return new Passes([.. passes.Select(HoldsOf)], Lead: _transfer.FirstOfPass - _transfer.Resume);
    }
}
