using Linescan.Compiler.Definitions;
using Linescan.Compiler.Units;
using static System.FormattableString;

namespace Linescan.Simulation.Diagrams;

/// <summary>Draws a chart: a row for each pin, and under it the arrows of the limits that end there.</summary>
internal sealed class ChartPainter(Canvas canvas, Chart chart)
{
    // Heights: from low to high, between two pins, and of one row of arrows with their labels.
    private const double Swing = 18,
        RowGap = 12,
        LaneHeight = 23;

    // Widths: half an edge, an arrow's head, the space around an arrow, and the longest symbol shown.
    private const double Slant = 1.5,
        Head = 5,
        ArrowGap = 8,
        WidestSymbol = 200;

    // Edges closer together than this cannot be told apart, and are drawn as a band.
    private const double LeastEdgeSpacing = 4;

    private readonly Dictionary<int, double> _tops = [];
    private readonly List<(Arrow Arrow, double Y)> _placed = [];

    private TimeAxis Axis => chart.Axis;

    public void Paint()
    {
        canvas.Y += RowGap;
        double top = canvas.Y;
        foreach (var part in chart.Pins.GroupBy(pin => chart.Trace.Pins.All[pin].Role))
        {
            var setup = chart.Trace.Compiled.Setup;
            string partName = part.Key == Role.Sensor ? setup.Sensor.PartName : setup.Converter.PartName;
            canvas.Text(
                Canvas.Margin,
                canvas.Y + 8,
                Canvas.Shorten(partName, TimeAxis.Right - Canvas.Margin),
                bold: true
            );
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

    private static string LabelOf(Arrow arrow)
    {
        var limit = arrow.Limit;
        string symbol = Canvas.Shorten(limit.Limit.Symbol, WidestSymbol);
        string sign = limit.Margin < 0 ? "" : "+";
        return $"{symbol} {Quantity.Picoseconds(limit.Actual)} ({sign}{Quantity.Picoseconds(limit.Margin)})";
    }

    private void PaintPin(int pin)
    {
        double top = _tops[pin] = canvas.Y;
        double LevelY(bool high) => high ? top : top + Swing;
        canvas.Text(
            Canvas.Margin + 10,
            top + 13,
            Canvas.Shorten(chart.Trace.Pins.All[pin].Name, TimeAxis.Left - Canvas.Margin - 20)
        );
        List<(double X, double Y)> points = [(TimeAxis.Left, LevelY(chart.Trace.IsHigh(pin, Axis.Start)))];
        foreach (var (from, to) in Axis.Stretches)
        {
            var (left, right) = (Axis.X(from), Axis.X(to));
            int edgesInside = chart.Trace.CountUntil(pin, to - 1) - chart.Trace.CountUntil(pin, from);
            bool dense = edgesInside > 2 && LeastEdgeSpacing * edgesInside > right - left;
            if (dense)
            {
                canvas.Box(left, top, right - left, Swing, Canvas.Faint);
                points.Add((left, points[^1].Y));
                canvas.Line(points, Canvas.Ink, Canvas.SignalStroke);
                points = [(right, LevelY(chart.Trace.IsHigh(pin, to - 1)))];
            }

            foreach (var edge in chart.Trace.Between(pin, dense ? to : from + 1, to))
            {
                points.AddRange([
                    (Axis.X(edge.Time) - Slant, LevelY(!edge.Rises)),
                    (Axis.X(edge.Time) + Slant, LevelY(edge.Rises)),
                ]);
            }

            if (to - from > chart.LongestUnbroken)
            {
                PaintBreakMark((left + right) / 2, top);
            }
        }

        canvas.Line([.. points, (TimeAxis.Right, points[^1].Y)], Canvas.Ink, Canvas.SignalStroke);
        canvas.Y += Swing;
    }

    /// <summary>Two slashes across a stretch that is drawn shorter than it is.</summary>
    private void PaintBreakMark(double middle, double top) =>
        canvas.Path($"M{middle - 6:0.#},{top + Swing + 4:0.#}l7,{-Swing - 8}m5,0l-7,{Swing + 8}", Canvas.Ink, 0.7);

    /// <summary>
    /// Puts each arrow, the shortest first, into the highest lane that has room for it and its label.
    /// </summary>
    private void PaintLanes(IEnumerable<Arrow> arrows)
    {
        var lanes = new List<List<(double Left, double Right)>>();
        foreach (var arrow in arrows.OrderBy(arrow => Math.Abs(arrow.To.Time - arrow.From.Time)))
        {
            var (left, right) = (
                Axis.X(Math.Min(arrow.From.Time, arrow.To.Time)),
                Axis.X(Math.Max(arrow.From.Time, arrow.To.Time))
            );
            var (label, colour) = (LabelOf(arrow), arrow.Limit.Margin < 0 ? Canvas.Red : Canvas.Blue);
            double labelWidth = Canvas.WidthOf(label);
            double labelLeft = Math.Clamp((left + right - labelWidth) / 2, TimeAxis.Left, TimeAxis.Right - labelWidth);
            var room = (
                Left: Math.Min(labelLeft, left - Head) - ArrowGap,
                Right: Math.Max(labelLeft + labelWidth, right + Head) + ArrowGap
            );
            int lane = lanes.FindIndex(taken =>
                taken.TrueForAll(other => other.Right <= room.Left || room.Right <= other.Left)
            );
            if (lane < 0)
            {
                lane = lanes.Count;
                lanes.Add([]);
            }

            lanes[lane].Add(room);
            double y = canvas.Y + 9 + (lane * LaneHeight);
            PaintArrow(left, right, y, colour);
            canvas.Label(labelLeft, y + 14, label, colour);
            _placed.Add((arrow, y));
        }

        canvas.Y += lanes.Count * LaneHeight;
    }

    private void PaintArrow(double left, double right, double y, string colour)
    {
        // Where the heads do not fit between the edges, they point in from outside.
        bool headsFit = right - left > 3 * Head;
        double head = headsFit ? Head : -Head;
        double tail = headsFit ? 0 : 2 * Head;
        string shaft = Invariant($"M{left - tail:0.#},{y:0.#}H{right + tail:0.#}");
        string leftHead = Invariant($"M{left + head:0.#},{y - 2.5:0.#}l{-head},2.5l{head},2.5");
        string rightHead = Invariant($"M{right - head:0.#},{y - 2.5:0.#}l{head},2.5l{-head},2.5");
        canvas.Path($"{shaft}{leftHead}{rightHead}", colour);
    }

    /// <summary>Dashed lines from an arrow's ends to the edges that it measures.</summary>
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

        // The pixel chart times only its whole periods, and marks their ends across all pins.
        double markTop = chart.Pixels is null ? y - 3 : top + Swing;
        foreach (var (from, to) in Axis.Stretches.Where(stretch => chart.Pixels is null || chart.Pixels == stretch))
        {
            var (left, right, text) = (Axis.X(from), Axis.X(to), Quantity.Picoseconds(to - from));
            canvas.Path($"M{left:0.#},{markTop:0.#}V{y + 3:0.#}M{right:0.#},{markTop:0.#}V{y + 3:0.#}", Canvas.Faint);
            if (Canvas.WidthOf(text) + 3 < right - left)
            {
                canvas.Text((left + right - Canvas.WidthOf(text)) / 2, y + 14, text);
            }
        }

        canvas.Y += Canvas.LineHeight;
    }
}
