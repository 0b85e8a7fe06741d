using Linescan.Compiler.Circuit;

namespace Linescan.Compiler.Targets.Pio;

/// <summary>What starts and ends a sweep.</summary>
internal enum SweepKind
{
    /// <summary>
    /// It starts as the readout ends, and goes on two pixels at a time until the sequencer raises a flag.
    /// </summary>
    Open,

    /// <summary>The sequencer starts it by a flag, in a wait whose length it knows.</summary>
    Counted,

    /// <summary>
    /// The sweeper runs the sampler's whole program, and passes its "done" on to the sequencer.
    /// That takes no instruction, but a wait for the link delays the sweep's end.
    /// </summary>
    Chained,
}

/// <summary>
/// Keeps the sensor's clocks running between a readout and the next transfer, which sweeps the register's dark charge
/// out.
/// A machine of its own runs the sampler's pixel loop for that, and delivers nothing.
/// </summary>
/// <param name="Kind">What starts and ends it.</param>
/// <param name="Flag">What the sequencer raises for that.</param>
/// <param name="Pixels">The pixels that it clocks at a time.</param>
internal sealed record Sweep(SweepKind Kind, Flag Flag, long Pixels)
{
    /// <summary>The instructions that it takes outside the sequencer.</summary>
    public int InstructionsIn(Setup setup) =>
        Kind switch
        {
            SweepKind.Chained => 0,
            SweepKind.Counted when !setup.IsSerial => 1,
            _ => 2,
        };

    /// <summary>
    /// Renumbers the flags of a chained sweep. A relative flag is one higher for the sweeper, which is the second
    /// machine:
    /// it waits for the flag that the sampler raises, and raises the next.
    /// </summary>
    public static void Chain(List<MachineCode> machines)
    {
        const Flag ReadOut = Flag.Go + 1,
            SweptOut = Flag.Go + 2,
            NextPixel = Flag.ReadoutDone;
        var renumbered = new Dictionary<Op, Op>
        {
            [Op.Wait(Flag.Go)] = Op.Wait(Flag.Go).Relative,
            [Op.Raise(Flag.ReadoutDone)] = Op.Raise(ReadOut).Relative,
            [Op.Wait(Flag.ReadoutDone)] = Op.Wait(SweptOut),
            [Op.Raise(Flag.Pixel)] = Op.Raise(NextPixel),
            [Op.Wait(Flag.Pixel)] = Op.Wait(NextPixel),
        };
        foreach (var instructions in machines.Select(machine => machine.Instructions))
        {
            for (var i = 0; i < instructions.Count; i++)
            {
                instructions[i] = renumbered.TryGetValue(instructions[i].Op, out var op)
                    ? instructions[i] with
                    {
                        Op = op,
                    }
                    : instructions[i];
            }
        }
    }
}
