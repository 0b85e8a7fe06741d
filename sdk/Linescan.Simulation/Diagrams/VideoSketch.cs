using Linescan.Compiler.Definitions;
using Linescan.Compiler.Units;

namespace Linescan.Simulation.Diagrams;

/// <summary>
/// Draws the sensor's output as its definition describes it, and the instants at which the converter takes it.
/// </summary>
internal static class VideoSketch
{
    private const double Height = 44,
        Inset = 8;
    private const string SignalYellow = "#fdf0c2",
        ReferenceGreen = "#d8efd9";
    private const double DimmerPixel = 0.6;

    public static void Paint(Canvas canvas, Chart chart)
    {
        var (setup, axis, top) = (chart.Trace.Compiled.Setup, chart.Axis, canvas.Y);
        var (video, sampling) = (setup.Sensor.Video, setup.Converter.Sampling);
        var (dark, lit) = video.FallsWithLight
            ? (top + Inset, top + Height - Inset)
            : (top + Height - Inset, top + Inset);

        // A window that shows in the chart may open or close outside it.
        var (from, to) = (axis.Start - (2 * chart.Trace.Period), axis.End + (2 * chart.Trace.Period));
        var corners = new List<(long Time, double Y)>();
        var dots = new List<(double X, double Y)>();
        void Window(VideoWindow window, Edge? sample, string colour, Func<int, double> levelOf)
        {
            var closings = chart.Trace.Matching(Role.Sensor, window.Until, from, to);
            var openings = chart.Trace.Matching(Role.Sensor, window.From, from, to);
            for (int index = 0; index < openings.Count; index++)
            {
                var (opening, level) = (openings[index], levelOf(index));
                long closes = closings.Select(edge => edge.Time).FirstOrDefault(time => time > opening.Time, to);
                long opens = Math.Min(closes, opening.Time + Quantity.ToPicoseconds(window.Delay?.Rating.Most ?? 0));
                canvas.Box(axis.X(opens), top, axis.X(closes) - axis.X(opens), Height, colour);
                corners.AddRange([(opens, level), (closes, level)]);
                var taken = sample is { } edge
                    ? chart.Trace.Matching(
                        Role.Converter,
                        edge,
                        Math.Max(axis.Start, opening.Time),
                        Math.Min(axis.End, closes)
                    )
                    : [];
                dots.AddRange(taken.Select(found => (axis.X(found.Time), level)));
            }
        }

        // Neighbouring pixels differ, so that the step between them shows where there is no reset.
        Window(video.Signal, sampling.Signal, SignalYellow, index =>
            double.Lerp(dark, lit, index % 2 == 0 ? 1 : DimmerPixel)
        );
        if (video.Reference is { } reference)
        {
            Window(reference, sampling.Reference, ReferenceGreen, _ => dark);
        }

        var ordered = corners.OrderBy(corner => corner.Time).ToList();
        int first = Math.Max(0, ordered.FindLastIndex(corner => corner.Time <= axis.Start));
        int last = ordered.FindLastIndex(corner => corner.Time < axis.End);
        var shown = ordered[first..(last + 1)];
        canvas.Line(
            [
                .. shown.Select(corner => (axis.X(corner.Time), corner.Y)),
                (TimeAxis.Right, shown.Count > 0 ? shown[^1].Y : dark),
            ],
            Canvas.Ink,
            Canvas.SignalStroke
        );
        foreach (var (x, y) in dots)
        {
            canvas.Line([(x, top), (x, top + Height)], Canvas.Red);
            canvas.Dot(x, y, Canvas.Red);
        }

        canvas.Text(Canvas.Margin + 10, top + (Height / 2) + 4, "video");
        canvas.Y += Height + 12;
    }
}
