using Linescan.Compiler.Definitions;
using Linescan.Compiler.Units;

namespace Linescan.Simulation.Diagrams;

/// <summary>Draws a chart: a row for each pin, and under it the arrows of the limits that end there.</summary>
internal sealed class ChartPainter(Canvas canvas, Chart chart)
{
    private const double Swing = 18, RowGap = 12, LaneHeight = 23, Slant = 1.5, Head = 5;

    private readonly Dictionary<int, double> _tops = [];
    private readonly List<(Arrow Arrow, double Y)> _placed = [];

    private TimeAxis Axis => chart.Axis;

    public void Paint()
    {
        double top = canvas.Y += RowGap;
        foreach (var part in chart.Pins.GroupBy(pin => chart.Trace.Pins.All[pin].Role))
        {
            var setup = chart.Trace.Compiled.Setup;
            canvas.Text(Canvas.Margin, canvas.Y + 8, Canvas.Shorten(part.Key == Role.Sensor ? setup.Sensor.PartName : setup.Converter.PartName, TimeAxis.Right - Canvas.Margin), bold: true);
            canvas.Y += Swing;
            foreach (int pin in part)
            {
                PaintPin(pin);
                PaintLanes(chart.Arrows.Where(arrow => arrow.To.Pin == pin));
                canvas.Y += RowGap;
            }

            if (part.Key == Role.Sensor && chart.Pixels is not null)
            {
                VideoSketch.Paint(canvas, chart);
            }
        }

        _placed.ForEach(entry => PaintGuides(entry.Arrow, entry.Y));
        PaintTimes(top);
    }

    private static string LabelOf(Arrow arrow) =>
        $"{Canvas.Shorten(arrow.Limit.Limit.Symbol, 200)} {Quantity.Picoseconds(arrow.Limit.Actual)} ({(arrow.Limit.Margin < 0 ? "" : "+")}{Quantity.Picoseconds(arrow.Limit.Margin)})";

    private void PaintPin(int pin)
    {
        double top = _tops[pin] = canvas.Y;
        double LevelY(bool high) => high ? top : top + Swing;
        canvas.Text(Canvas.Margin + 10, top + 13, Canvas.Shorten(chart.Trace.Pins.All[pin].Name, TimeAxis.Left - Canvas.Margin - 20));
        List<(double X, double Y)> points = [(TimeAxis.Left, LevelY(chart.Trace.IsHigh(pin, Axis.Start)))];
        foreach (var (from, to) in Axis.Stretches)
        {
            var (left, right) = (Axis.X(from), Axis.X(to));
            int inside = chart.Trace.CountUntil(pin, to - 1) - chart.Trace.CountUntil(pin, from);
            bool dense = inside > 2 && 4 * inside > right - left;
            if (dense)
            {
                canvas.Box(left, top, right - left, Swing, Canvas.Faint);
                points.Add((left, points[^1].Y));
                canvas.Line(points, Canvas.Ink, 1.3);
                points = [(right, LevelY(chart.Trace.IsHigh(pin, to - 1)))];
            }

            foreach (var edge in chart.Trace.Between(pin, dense ? to : from + 1, to))
            {
                points.AddRange([(Axis.X(edge.Time) - Slant, LevelY(!edge.Rises)), (Axis.X(edge.Time) + Slant, LevelY(edge.Rises))]);
            }

            if (to - from > chart.LongestUnbroken)
            {
                canvas.Path($"M{((left + right) / 2) - 6:0.#},{top + Swing + 4:0.#}l7,{-Swing - 8}m5,0l-7,{Swing + 8}", Canvas.Ink, 0.7);
            }
        }

        canvas.Line([.. points, (TimeAxis.Right, points[^1].Y)], Canvas.Ink, 1.3);
        canvas.Y += Swing;
    }

    private void PaintLanes(IEnumerable<Arrow> arrows)
    {
        var lanes = new List<List<(double Left, double Right)>>();
        foreach (var arrow in arrows.OrderBy(arrow => Math.Abs(arrow.To.Time - arrow.From.Time)))
        {
            var (left, right) = (Axis.X(Math.Min(arrow.From.Time, arrow.To.Time)), Axis.X(Math.Max(arrow.From.Time, arrow.To.Time)));
            var (label, colour) = (LabelOf(arrow), arrow.Limit.Margin < 0 ? Canvas.Red : Canvas.Blue);
            double width = Canvas.WidthOf(label), x = Math.Clamp((left + right - width) / 2, TimeAxis.Left, TimeAxis.Right - width);
            var room = (Left: Math.Min(x, left - Head) - 8, Right: Math.Max(x + width, right + Head) + 8);
            int lane = lanes.FindIndex(taken => taken.TrueForAll(other => other.Right <= room.Left || room.Right <= other.Left));
            if (lane < 0)
            {
                lane = lanes.Count;
                lanes.Add([]);
            }

            lanes[lane].Add(room);
            double y = canvas.Y + 9 + (lane * LaneHeight);

            // Where the heads do not fit between the edges, they point in from outside.
            double head = right - left > 3 * Head ? Head : -Head, tail = head > 0 ? 0 : 2 * Head;
            canvas.Path($"M{left - tail:0.#},{y:0.#}H{right + tail:0.#}M{left + head:0.#},{y - 2.5:0.#}l{-head},2.5l{head},2.5M{right - head:0.#},{y - 2.5:0.#}l{head},2.5l{-head},2.5", colour);
            canvas.Label(x, y + 14, label, colour);
            _placed.Add((arrow, y));
        }

        canvas.Y += lanes.Count * LaneHeight;
    }

    private void PaintGuides(Arrow arrow, double y)
    {
        foreach (var edge in new[] { arrow.From, arrow.To }.Distinct())
        {
            var (x, middle) = (Axis.X(edge.Time), _tops[edge.Pin] + (Swing / 2));
            canvas.Line([(x, middle), (x, y + (y > middle ? 3 : -3))], Canvas.Blue, 0.5, dashed: true);
            canvas.Dot(x, middle, Canvas.Blue);
        }
    }

    private void PaintTimes(double top)
    {
        double y = canvas.Y;
        canvas.Line([(TimeAxis.Left, y), (TimeAxis.Right, y)], Canvas.Faint);
        foreach (var (from, to) in Axis.Stretches.Where(stretch => (chart.Pixels ?? stretch) == stretch))
        {
            var (left, right, text) = (Axis.X(from), Axis.X(to), Quantity.Picoseconds(to - from));
            canvas.Path($"M{left:0.#},{(chart.Pixels is null ? y - 3 : top + Swing):0.#}V{y + 3:0.#}M{right:0.#},{(chart.Pixels is null ? y - 3 : top + Swing):0.#}V{y + 3:0.#}", Canvas.Faint);
            if (Canvas.WidthOf(text) + 3 < right - left)
            {
                canvas.Text((left + right - Canvas.WidthOf(text)) / 2, y + 14, text);
            }
        }

        canvas.Y += Canvas.LineHeight;
    }
}
