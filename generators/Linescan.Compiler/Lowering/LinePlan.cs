using Linescan.Compiler.Circuit;
using Linescan.Compiler.Definitions;
using Linescan.Compiler.Solving;

namespace Linescan.Compiler.Lowering;

/// <summary>Even pulses of a shutter. Times are in sequencer ticks, from the transfer's time 0.</summary>
internal sealed record PulseTrain(long First, long Period, long Count, long Width)
{
    public long StartOf(long pulse) => First + (pulse * Period);
}

/// <summary>One line from the sequencer's side.</summary>
/// <param name="Transfer">The solved steps.</param>
/// <param name="Readout">What they start.</param>
/// <param name="Sequence">The phases that make them.</param>
/// <param name="LineTicks">The line period in sequencer ticks.</param>
/// <param name="Exposures">Each channel's exposure in picoseconds.</param>
internal sealed record LinePlan(TransferSchedule Transfer, Readout Readout, Sequence Sequence, long LineTicks, IReadOnlyList<long> Exposures)
{
    // Limits bind neighbouring edges only, so the ends of a train show all that it does.
    private const int PulsesAtEachEnd = 2;

    /// <summary>The shutter's pulses besides those in the transfer's own steps.</summary>
    public IReadOnlyList<PulseTrain> Pulses { get; init; } = [];

    /// <summary>The ticks of the line that neither the transfer nor the readout needs.</summary>
    public long SpareTicks { get; init; }

    /// <summary>Whether the exposure starts only once the readout has reported its end.</summary>
    public bool ExposesAfterReadout { get; init; }

    /// <summary>The ticks by which the readout may report its end late, with no effect on the next transfer.</summary>
    public long LinkSlackTicks { get; init; }

    /// <summary>The ticks by which the transfer comes later in the line than its schedule says.</summary>
    public long TransferDelay { get; init; }

    public Setup Setup => Transfer.Problem.Pixel.Problem.Setup;

    public LineLimits MeasureLimits() =>
        new(Setup, Transfer.Problem.Pixel.Grid.Period, [.. TransferSteps().Concat(PulseSteps()).OrderBy(step => step.Time)], LineTicks * Transfer.Tick);

    private IEnumerable<TimedStep> TransferSteps()
    {
        var (steps, passes) = (Transfer.Problem.Steps, Transfer.Problem.Passes);
        for (var step = 0; step < steps.Count; step++)
        {
            yield return new TimedStep(steps[step], Transfer.Step(step) * Transfer.Tick);
        }

        var passTicks = Readout.Go + Readout.Ticks - Transfer.Times[TransferProblem.Resume];
        for (var pass = 0; pass < passes.Count; pass++)
        {
            for (var step = 0; step < passes[pass].Count; step++)
            {
                yield return new TimedStep(passes[pass][step], (Transfer.Step(steps.Count + step) + (pass * passTicks)) * Transfer.Tick);
            }
        }
    }

    private IEnumerable<TimedStep> PulseSteps()
    {
        foreach (var train in Pulses)
        {
            var draining = Setup.Shutter!.Drains[0].Level;
            var afterGap = Math.Max(PulsesAtEachEnd, train.Count - PulsesAtEachEnd);
            for (var pulse = 0L; pulse < train.Count; pulse = pulse + 1 == PulsesAtEachEnd ? afterGap : pulse + 1)
            {
                var followsGap = pulse == afterGap && afterGap > PulsesAtEachEnd;
                yield return new TimedStep(new Step([draining.Move]), train.StartOf(pulse) * Transfer.Tick, followsGap);
                yield return new TimedStep(new Step([draining.Opposite.Move]), (train.StartOf(pulse) + train.Width) * Transfer.Tick);
            }
        }
    }
}
