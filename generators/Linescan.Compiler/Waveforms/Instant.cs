using Linescan.Compiler.Definitions;

namespace Linescan.Compiler.Waveforms;

/// <summary>All edges that share one time, and where in a line the sensor is then.</summary>
internal sealed class Instant(int pinCount)
{
    public long Time { get; set; }

    public ulong Changed { get; set; }

    /// <summary>The levels after the edges.</summary>
    public ulong Levels { get; set; }

    public int[] Ordinals { get; } = new int[pinCount];

    /// <summary>The number of the readout that is going on, from 1; 0 between readouts.</summary>
    public long Readout { get; set; }

    /// <summary>The pixels that have left the sensor since its gate closed.</summary>
    public long Pixels { get; set; }

    /// <summary>The last pixel period that was seen, or 0.</summary>
    public long PixelPeriod { get; set; }

    public bool Has(Probe probe) =>
        (Changed & probe.Bit) != 0 && probe.Matches(probe.Pin, (Levels & probe.Bit) != 0, Ordinals[probe.Pin]);

    /// <summary>
    /// A bound in picoseconds; null if there is none, or it counts pixels and none has been seen yet.
    /// </summary>
    public long? Picoseconds(Bound? bound) =>
        bound switch
        {
            { Symbol: null } => (long)Math.Round(bound.Value * 1e12),
            { Symbol: Limit.PixelSymbol } when PixelPeriod > 0 => (long)
                Math.Round((bound.Value * 1e12) + (bound.Factor * PixelPeriod)),
            _ => null,
        };
}

/// <summary>
/// Measures one thing in a waveform. It is shown each instant in which one of its pins moves, or a readout begins or
/// ends.
/// </summary>
internal abstract class Watch(Finding finding, ulong pins)
{
    public Finding Finding { get; } = finding;

    public ulong Pins { get; } = pins;

    public abstract void See(Instant now);

    /// <summary>The waveform ends.</summary>
    public virtual void Close(Instant now) { }

    /// <summary>Moves the times that it has noted in the last turn of a loop on to a later turn.</summary>
    public virtual void Postpone(Func<long?, long?> later) { }

    protected void Record(Instant now, long actual, Bound? min, Bound? max) =>
        Finding.Record(
            now.Time,
            actual,
            now.Picoseconds(min),
            now.Picoseconds(max),
            min?.Soft == true,
            max?.Soft == true
        );
}
