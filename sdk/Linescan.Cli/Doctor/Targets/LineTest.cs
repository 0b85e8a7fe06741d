using Linescan.Compiler.Units;
using Linescan.Hosting;
using Linescan.Programs;
using Linescan.Reading;

namespace Linescan.Cli.Doctor.Targets;

/// <summary>
/// Runs the rig's own program as a scan would, to see whether this kernel lets its lines keep their time.
/// </summary>
internal static class LineTest
{
    private const int Chunks = 6;
    private const double LongestLineSeconds = 0.5;

    /// <summary>Gives no check if lines wait for a trigger, or are so long that no pause matters.</summary>
    public static IEnumerable<Check> Run(ILineHost host, LineProgram program, CancellationToken cancellation)
    {
        if (program.Trigger is not null || program.LinePeriodSeconds > LongestLineSeconds)
        {
            return [];
        }

        var request = ScanRun.RequestFor(program, firstLine: 0);
        using var run = host.Start(request);
        List<SampleChunk> chunks = [.. Enumerable.Range(0, Chunks).Select(_ => run.Read(cancellation))];
        int stalled = chunks.Count(chunk => chunk.Stalled);
        var delay = chunks.Max(chunk => chunk.PossibleDelay);
        string pauses =
            delay == TimeSpan.Zero
                ? "no line was held up"
                : $"lines were held up by up to {Quantity.Seconds(delay.TotalSeconds)}";
        string limit = request.ToleratedDelay is { } tolerated
            ? $"allows {Quantity.Seconds(tolerated.TotalSeconds)}"
            : "does not mind";
        string cure = stalled == 0 ? "lengthen --exposure" : "lower --rate";
        return
        [
            Check.That(
                stalled == 0 && !(delay > request.ToleratedDelay),
                "lines",
                $"{stalled} of {Chunks} chunks stalled, and {pauses}; the exposure {limit}",
                $"{cure}, or get a kernel with cyclic DMA: {DeviceChecks.Update}",
                Health.Warning
            ),
        ];
    }
}
