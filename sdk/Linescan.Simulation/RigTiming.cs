using Linescan.Compiler.Waveforms;
using Linescan.Simulation.Diagrams;
using Linescan.Simulation.Traces;

namespace Linescan.Simulation;

/// <summary>
/// A rig's waveform, traced from its program as it runs in the emulator. Edges are those at the parts' pins, with
/// typical buffer delays.
/// </summary>
/// <example>
/// <code>
/// var rig = CheckedRig.Load("tcd1304-pi5");
/// File.WriteAllText("timing.svg", RigTiming.ToSvg(rig));
/// using var trace = File.CreateText("timing.vcd");
/// RigTiming.WriteVcd(rig, trace, lines: 2);
/// </code>
/// </example>
public static class RigTiming
{
    /// <summary>
    /// Writes a value change dump in whole nanoseconds: the writes to the converter's registers, then whole lines. Each
    /// part has a scope.
    /// </summary>
    /// <param name="rig">The rig and its settings.</param>
    /// <param name="output">Takes the text as it is made. It is neither flushed nor closed.</param>
    /// <param name="lines">How many whole lines to trace.</param>
    /// <param name="cancellation">Stops the trace at its next edge.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is not at least one line.</exception>
    public static void WriteVcd(
        CheckedRig rig,
        TextWriter output,
        int lines = 2,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(rig);
        ArgumentNullException.ThrowIfNull(output);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(lines);
        var tracing = new Tracing(rig.Compiled);
        var vcd = new VcdWriter(output, rig.Title + ", with typical buffer delays", tracing.Pins, tracing.Levels);
        long linesStart = tracing.RunPreamble(vcd.Write);
        long linesLength = tracing.Run(lines, WriteEdge, cancellation);
        vcd.MoveTo(linesStart + linesLength);

        void WriteEdge(long time, int pin, bool high)
        {
            // One line with a long exposure has hundreds of millions of edges, so its end cannot be waited for.
            cancellation.ThrowIfCancellationRequested();
            vcd.Write(linesStart + time, pin, high);
        }
    }

    /// <summary>
    /// Draws the transfer and a pixel period with an arrow for each limit, above tables of the limits and the wiring.
    /// </summary>
    /// <returns>An SVG document.</returns>
    public static string ToSvg(CheckedRig rig)
    {
        ArgumentNullException.ThrowIfNull(rig);
        return TimingSvg.Render(rig.Compiled);
    }

    /// <summary>
    /// Makes a report with all that <see cref="ToSvg"/> draws, the unconfirmed facts and the listing.
    /// </summary>
    /// <returns>An HTML page that needs no script and no other file.</returns>
    public static string ToHtml(CheckedRig rig)
    {
        ArgumentNullException.ThrowIfNull(rig);
        return TimingHtml.Render(rig.Compiled);
    }
}
