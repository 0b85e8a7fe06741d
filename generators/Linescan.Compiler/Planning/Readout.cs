using Linescan.Compiler.Timing;

namespace Linescan.Compiler.Planning;

/// <summary>The readout as it follows a transfer.</summary>
/// <param name="Start">When it starts.</param>
/// <param name="Frame">What it delivers.</param>
/// <param name="Ticks">The transfer's ticks from its start until the host can see that it is over.</param>
/// <param name="Idle">The GPIO levels before and after it.</param>
internal sealed record Readout(ReadoutStart Start, FrameBuilder Frame, long Ticks, uint Idle)
{
    public long Go => Start.Go;
}

/// <summary>
/// When a readout starts. A sensor with a free-running clock counts its pixels from the closing of its gate, so the
/// host must fall in with them.
/// </summary>
/// <param name="Go">The transfer's tick at which the readout is started.</param>
/// <param name="DelayTicks">The pixel ticks that it then waits.</param>
/// <param name="MissedPixels">The sensor's pixels that have gone by until then.</param>
/// <param name="Levels">The sensor's levels before the transfer; for a free-running clock, as the gate closes.</param>
internal sealed record ReadoutStart(long Go, int DelayTicks, int MissedPixels, IReadOnlyDictionary<string, bool> Levels)
{
    /// <param name="transfer">What comes before.</param>
    /// <param name="mostDelayTicks">The pixel ticks for which the host can put the first pixel off.</param>
    public static ReadoutStart After(TransferSchedule transfer, int mostDelayTicks)
    {
        var (pixel, sensor) = (transfer.Pixel, transfer.Setup.Sensor);
        if (pixel.Clock is not { } clock)
        {
            return new ReadoutStart(transfer.Go, DelayTicks: 0, MissedPixels: 0, transfer.Problem.Start);
        }

        var closed = sensor.Charge.Gates[0].Open.Opposite;
        var closesAt = transfer.Problem.Steps.Any(step => step.Moves.Contains(closed.Move)) ? transfer.When(closed) : 0;
        var firstMove = sensor.Pixel[0].Moves[0];
        var clockIsHigh = clock.IsHighAt(closesAt);

        // A clock that has its first step's level already made that edge just before.
        var nextEdge = (closesAt * clock.SequencerTick) + clock.Until(firstMove.Rises, closesAt);
        var firstPixel = clockIsHigh == firstMove.Rises ? nextEdge - clock.Period : nextEdge;
        long LagAt(long go) => (go * clock.SequencerTick) + pixel.Grid.Lead + pixel.SensorStep(0) - firstPixel;
        long DelayAt(long go) => Whole.Modulo(-LagAt(go), pixel.Grid.Ticks);

        var start = transfer.Go;
        while (DelayAt(start) > mostDelayTicks)
        {
            start++;
        }

        var levels = transfer.Problem.Start.ToDictionary(level => level.Key, level => level.Value);
        levels[firstMove.Pin] = clockIsHigh;
        return new ReadoutStart(start, (int)DelayAt(start), (int)Whole.Ceiling(LagAt(start), pixel.Grid.Ticks), levels);
    }
}
