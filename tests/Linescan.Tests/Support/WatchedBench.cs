using Linescan.Compiler;
using Linescan.Compiler.Definitions;
using Linescan.Hosting;
using Linescan.Simulation.Parts;
using Linescan.Simulation.Pio;

namespace Linescan.Tests.Support;

/// <summary>
/// A rig's parts over a <see cref="BlockPicture"/>, for tests that build the emulated device themselves and look at its
/// pins.
/// </summary>
internal sealed class WatchedBench(CompiledRig compiled) : IBoard
{
    private volatile uint _levels;

    public Bench Bench { get; } = new(compiled.Rig, seed: 1);

    public uint Levels => _levels;

    /// <summary>Gets ready for a run.</summary>
    public void Prepare(long firstLine)
    {
        var program = compiled.Program;
        var request = new RunRequest(
            program.Pio,
            program.Pins,
            program.Preamble,
            program.Frame.Bytes,
            TimeSpan.FromSeconds(program.LinePeriodSeconds),
            firstLine
        )
        {
            Program = program,
        };

        // On SPI the parts start from the parked register, with the bus's clock low.
        request = program.Spi is null
            ? request
            : request with
            {
                Preamble = [program.Pins.Idle & (uint.MaxValue << Wire.FirstLatched)],
            };
        Bench.Prepare(
            compiled.Setup,
            request,
            new BlockPicture(program.Format.Width, 100_000),
            AutomaticLamp.LuxFor(compiled.Setup, program)
        );
    }

    public void Drive(long cycle, uint levels) => ((IBoard)Bench).Drive(cycle, _levels = levels);

    public uint Sense(long cycle) => ((IBoard)Bench).Sense(cycle);
}
