using Linescan.Compiler.Circuit;
using Linescan.Compiler.Planning;
using Linescan.Compiler.Targets.Played;
using Linescan.Compiler.Timing;

namespace Linescan.Compiler.Targets.BitBang;

internal sealed class BitBangDesigner(Setup setup) : PlayedDesigner(setup)
{
    public override CoarseRates? CoarseRates => null;

    public override string SpeedAdvice => "";

    protected override bool MirrorsSerialBits => true;

    public override string WhyNoGrid(long cycles) => DividedGrids.WhyNone;

    public override LinePause? PauseOn(PixelGrid grid) => null;

    protected override IEnumerable<(int Ticks, int Divider)> Cuts(long cycles) =>
        DividedGrids.Of(Setup, cycles, MostRefinement * DividedGrids.GoodTicksFor(Setup));

    protected override IEnumerable<IPlacement> PlacementsWith(PixelGrid grid, ClockGrid? clock)
    {
        foreach (var burst in Setup.IsSerial ? BurstShape.Candidates(grid) : [default])
        {
            var problem = NewProblem(grid, clock, burst.On(grid));
            if (Setup.IsSerial)
            {
                // A burst may not reach into the next pixel's pattern.
                problem.ConfineInEachPeriod(
                    PixelProblem.Origin,
                    problem.Reads[0].Variable,
                    0,
                    grid.Ticks - burst.Ticks
                );
            }

            yield return Place(problem, (schedule, planner) => new BitBangDesign(schedule, planner, burst));
        }
    }

    private sealed record BitBangDesign(PixelSchedule Pixel, LinePlanner Planner, BurstShape Burst)
        : Design(Pixel, Planner)
    {
        public override Outcome<LoweredLine> Lower(LinePlan plan) =>
            new BitBangLine(plan, GpioLowering.Lower(plan, Burst));
    }
}
