using Linescan.Compiler.Solving;

namespace Linescan.Compiler.Lowering;

/// <summary>The readout as it follows a transfer: when it starts, what it delivers, and how long it takes.</summary>
internal sealed class Readout
{
    private readonly PixelMachines _machines;
    private readonly int _startDelay;

    public Readout(TransferSchedule transfer)
    {
        var pixel = transfer.Problem.Pixel;
        var start = transfer.Problem.Start.ToDictionary(level => level.Key, level => level.Value);
        (_machines, Go) = (new PixelMachines(pixel), transfer.Go);
        var missed = 0L;
        if (pixel.Problem.Clock is { } clock)
        {
            // The sensor counts its pixels from the closing of the gate, so the sampler must fall in with them.
            var sensor = pixel.Problem.Setup.Sensor;
            var closed = transfer.Problem.Steps.Any(step => step.Moves.Contains(sensor.Charge.Gates[0].Open.Opposite.Move)) ? transfer.When(sensor.Charge.Gates[0].Open.Opposite) : 0;
            var (first, level) = (sensor.Pixel[0].Moves[0], clock.IsHighAt(closed));
            var firstEdge = (closed * clock.SequencerTick) + clock.Until(first.Rises, closed) - (level == first.Rises ? clock.Period : 0);
            long Lag() => (Go * clock.SequencerTick) + pixel.Grid.Lead + pixel.SensorStep(0) - firstEdge;
            while (Whole.Modulo(-Lag(), pixel.Grid.Ticks) >= (pixel.Grid.IsPattern ? 1 : PixelGrid.LongestInstruction))
            {
                Go++;
            }

            (_startDelay, missed, start[first.Pin]) = ((int)Whole.Modulo(-Lag(), pixel.Grid.Ticks), Whole.Ceiling(Lag(), pixel.Grid.Ticks), level);
        }

        Frame = new FrameBuilder(pixel, (int)missed, start);
        Ticks = pixel.Grid.IsPattern
            ? ((Frame.Pixels + 1L) * pixel.Grid.Ticks) + Whole.Ceiling(Units.Quantity.ToPicoseconds(pixel.Problem.Setup.Rig.Host.Spi?.Gap ?? 0), pixel.Grid.Tick)
            : (_machines.ReadoutTicks(Frame.Pixels, Frame.SeparatorWords, _startDelay) * pixel.Grid.Divider / transfer.Divider) + 1;
    }

    public FrameBuilder Frame { get; }

    /// <summary>The sequencer tick at which it is started.</summary>
    public long Go { get; }

    /// <summary>The sequencer ticks from then until the sequencer can see that it is done.</summary>
    public long Ticks { get; }

    public uint Idle => _machines.Idle;

    /// <summary>The pixel loop's ticks from a go to its done, with any number of pixels.</summary>
    public long GridTicksOf(long pixels) => _machines.ReadoutTicks(pixels, Frame.SeparatorWords, _startDelay);

    public List<MachineCode> Machines(Sweep? sweep) => _machines.Build(Frame.Pixels, Frame.SeparatorWords, _startDelay, sweep);
}
