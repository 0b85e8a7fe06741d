using Linescan.Compiler.Definitions;

namespace Linescan.Imaging;

/// <summary>Where a frame's shielded pixels lie, and those that see light.</summary>
internal sealed record FrameMap(Range Shielded, Range Active)
{
    public bool HasShielded => !Shielded.Start.Equals(Shielded.End);

    public static FrameMap AllActive { get; } = new(0..0, ..);

    /// <summary>
    /// The frame lengths that a sensor explains. Tools save the whole readout, or drop the dummies at either end.
    /// </summary>
    public static IEnumerable<(int Length, FrameMap Map)> Of(Sensor sensor)
    {
        foreach (var layout in sensor.Modes.Select(mode => mode.Layout))
        {
            foreach (int dropped in new[] { 0, layout.Dummy, layout.FirstEffective })
            {
                int shielded = layout.Dummy - dropped,
                    first = layout.FirstEffective - dropped,
                    end = first + layout.Effective;
                var map = new FrameMap(shielded < 0 ? 0..0 : shielded..(shielded + layout.Black), first..end);
                yield return (end + layout.Trailing, map);
                yield return (layout.Pixels - dropped, map);
                yield return (end, map);
            }
        }
    }
}
