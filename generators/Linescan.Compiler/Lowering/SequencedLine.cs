namespace Linescan.Compiler.Lowering;

/// <summary>A line with the sequencer's instructions for it.</summary>
internal sealed record SequencedLine(LinePlan Plan, MachineCode Sequencer)
{
    /// <summary>What it takes besides the pixel loop's machines and the accessories.</summary>
    public int ExtraInstructions => Sequencer.Instructions.Count + (Plan.Sequence.Sweep?.InstructionsIn(Plan.Setup) ?? 0);

    public static SequencedLine? Of(LinePlan plan) => SequencerMachine.Build(plan.Setup, plan.Sequence) is { } code ? new SequencedLine(plan, code) : null;

    /// <summary>The ways in which a line can keep its clocks running.</summary>
    public static IEnumerable<SequencedLine> Swept(LinePlanner planner, LinePlan plan) => planner.SweepsOf(plan).Candidates().Select(Of).OfType<SequencedLine>();

    public List<MachineCode> Machines()
    {
        var sweep = Plan.Sequence.Sweep;
        List<MachineCode> machines = [.. Plan.Readout.Machines(sweep), Sequencer, .. AccessoryMachines.Build(Plan.Setup, Sequencer.Divider, Plan.LineTicks)];
        if (sweep is { Kind: SweepKind.Chained })
        {
            Sweep.Chain(machines);
        }

        return machines;
    }
}
