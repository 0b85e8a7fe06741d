using Linescan.Compiler.Definitions;
using Linescan.Compiler.Units;

namespace Linescan.Simulation.Diagrams;

/// <summary>Draws the sensor's output as its definition describes it, and the instants at which the converter takes it.</summary>
internal static class VideoSketch
{
    private const double Height = 44, Inset = 8;

    public static void Paint(Canvas canvas, Chart chart)
    {
        var (setup, axis, top) = (chart.Trace.Compiled.Setup, chart.Axis, canvas.Y);
        var (video, sampling) = (setup.Sensor.Video, setup.Converter.Sampling);
        var (dark, lit) = video.FallsWithLight ? (top + Inset, top + Height - Inset) : (top + Height - Inset, top + Inset);
        var (from, to) = (axis.Start - (2 * chart.Trace.Period), axis.End + (2 * chart.Trace.Period));
        var corners = new List<(long Time, double Y)>();
        var dots = new List<(double X, double Y)>();
        void Window(VideoWindow window, Edge? sample, string colour, Func<int, double> levelOf)
        {
            var closings = chart.Trace.Matching(Role.Sensor, window.Until, from, to);
            foreach (var (index, opening) in chart.Trace.Matching(Role.Sensor, window.From, from, to).Select((item, index) => (index, item)))
            {
                long closes = closings.Select(edge => edge.Time).FirstOrDefault(time => time > opening.Time, to);
                long opens = Math.Min(closes, opening.Time + Quantity.ToPicoseconds(window.Delay?.Rating.Most ?? 0));
                canvas.Box(axis.X(opens), top, axis.X(closes) - axis.X(opens), Height, colour);
                corners.AddRange([(opens, levelOf(index)), (closes, levelOf(index))]);
                var taken = sample is { } edge ? chart.Trace.Matching(Role.Converter, edge, Math.Max(axis.Start, opening.Time), Math.Min(axis.End, closes)) : [];
                dots.AddRange(taken.Select(found => (axis.X(found.Time), levelOf(index))));
            }
        }

        // Neighbouring pixels differ, so that the step between them shows where there is no reset.
        Window(video.Signal, sampling.Signal, "#fdf0c2", index => double.Lerp(dark, lit, index % 2 == 0 ? 1 : 0.6));
        if (video.Reference is { } reference)
        {
            Window(reference, sampling.Reference, "#d8efd9", _ => dark);
        }

        var ordered = corners.OrderBy(corner => corner.Time).ToList();
        var shown = ordered[Math.Max(0, ordered.FindLastIndex(corner => corner.Time <= axis.Start))..(ordered.FindLastIndex(corner => corner.Time < axis.End) + 1)];
        canvas.Line([.. shown.Select(corner => (axis.X(corner.Time), corner.Y)), (TimeAxis.Right, shown.Count > 0 ? shown[^1].Y : dark)], Canvas.Ink, 1.3);
        foreach (var (x, y) in dots)
        {
            canvas.Line([(x, top), (x, top + Height)], Canvas.Red);
            canvas.Dot(x, y, Canvas.Red);
        }

        canvas.Text(Canvas.Margin + 10, top + (Height / 2) + 4, "video");
        canvas.Y += Height + 12;
    }
}
