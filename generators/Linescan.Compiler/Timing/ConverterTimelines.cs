using Linescan.Compiler.Definitions;

namespace Linescan.Compiler.Timing;

/// <summary>A converter's edges, with one timeline for each of its lists of steps.</summary>
internal sealed class ConverterTimelines(List<Timeline> timelines)
{
    /// <summary>The first list's, which has the sampling edge and the data clock.</summary>
    public Timeline Main => timelines[0];

    /// <summary>Whether one list has both pins, and so fixes the order of their edges.</summary>
    public bool Orders(string first, string second) =>
        timelines.Exists(timeline => timeline.Of(first).Count > 0 && timeline.Of(second).Count > 0);

    public Timeline WithBoth(Edge first, Edge second) =>
        timelines.First(timeline => timeline.Of(first).Count > 0 && timeline.Of(second).Count > 0);

    public List<Occurrence> InFirstPixel(Edge edge) =>
        timelines
            .Select(timeline => timeline.Of(edge).FindAll(found => found.Pixel == 0))
            .FirstOrDefault(edges => edges.Count > 0)
        ?? [];
}
