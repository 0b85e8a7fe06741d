using System.Globalization;
using Linescan.Imaging;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Linescan.Cli.Reports;

/// <summary>The curves behind a sensor's figures, as SVG.</summary>
internal static class CharacterizationPlots
{
    private const int MostColumns = 500;

    public static IEnumerable<(string Title, string Caption, string Svg)> Of(IReadOnlyList<ChannelCurves> channels)
    {
        (string Title, string Caption, string X, string Y, Func<ChannelCurves, IEnumerable<LineSeries>> Draw)[] plots =
        [
            (
                "Response along the line",
                "Each pixel in even light, less the dark. PRNU (1) comes from this.",
                "Pixel",
                "Signal (mV)",
                curves => [Envelope(curves.Response)]
            ),
            (
                "Dark signal along the line",
                "Each pixel, scaled to the datasheet's exposure. DSNU comes from this.",
                "Pixel",
                "Dark signal (mV)",
                curves => [Envelope(curves.Dark)]
            ),
            (
                "Signal against exposure",
                "The mean of all pixels, up to saturation.",
                "Exposure (ms)",
                "Signal (V)",
                curves => [Marked(curves.Ramp.Select(point => new DataPoint(1e3 * point.Exposure, point.Signal)))]
            ),
            (
                "Photon transfer",
                "The variance that light adds. The slope of the dashed line is the conversion gain.",
                "Signal (V)",
                "Variance (mV²)",
                Transfer
            ),
        ];
        foreach (var (title, caption, x, y, draw) in plots)
        {
            var model = new PlotModel
            {
                Culture = CultureInfo.InvariantCulture,
                DefaultFont = "sans-serif",
                Padding = new OxyThickness(8, 8, 20, 8),
            };
            model.Axes.Add(
                new LinearAxis
                {
                    Position = AxisPosition.Bottom,
                    Title = x,
                    MajorGridlineStyle = LineStyle.Dot,
                }
            );
            model.Axes.Add(
                new LinearAxis
                {
                    Position = AxisPosition.Left,
                    Title = y,
                    MajorGridlineStyle = LineStyle.Dot,
                    AxisTitleDistance = 24,
                    MinimumPadding = 0.04,
                    MaximumPadding = 0.04,
                }
            );
            model.Legends.Add(
                new Legend
                {
                    LegendPlacement = LegendPlacement.Outside,
                    LegendPosition = LegendPosition.TopRight,
                    LegendOrientation = LegendOrientation.Horizontal,
                }
            );
            foreach (var curves in channels)
            {
                foreach (var series in draw(curves).Where(series => series.Points.Count > 0))
                {
                    series.MarkerFill = series.Color = ColourOf(curves.Channel);
                    series.Title = series.LineStyle == LineStyle.Dash ? null : FigureText.NameOf(curves.Channel);
                    model.Series.Add(series);
                }
            }

            if (model.Series.Count > 0)
            {
                string svg = SvgExporter.ExportToString(model, 900, 320, isDocument: false);
                yield return (title, caption, svg[svg.IndexOf("<svg", StringComparison.Ordinal)..]);
            }
        }
    }

    private static IEnumerable<LineSeries> Transfer(ChannelCurves curves)
    {
        yield return Marked(curves.Ramp.Select(point => new DataPoint(point.Signal, 1e6 * point.Variance)));
        if (curves.Fit is { } fit)
        {
            yield return new LineSeries
            {
                LineStyle = LineStyle.Dash,
                StrokeThickness = 1,
                Points = { new DataPoint(0, 0), new DataPoint(fit.Saturation, 1e6 * fit.Gain * fit.Saturation) },
            };
        }
    }

    // The lowest and highest pixel of each column keep the file small, and lose no outlier.
    private static LineSeries Envelope(double[] volts)
    {
        var series = new LineSeries { StrokeThickness = 0.7, LineStyle = LineStyle.Solid };
        var columns = volts
            .Select((value, pixel) => new DataPoint(pixel, 1e3 * value))
            .Chunk((volts.Length / MostColumns) + 1);
        series.Points.AddRange(
            columns.SelectMany(column =>
                new[] { column.MinBy(point => point.Y), column.MaxBy(point => point.Y) }.OrderBy(point => point.X)
            )
        );
        return series;
    }

    private static LineSeries Marked(IEnumerable<DataPoint> points)
    {
        var series = new LineSeries
        {
            StrokeThickness = 1,
            LineStyle = LineStyle.Solid,
            MarkerType = MarkerType.Circle,
            MarkerSize = 2.5,
        };
        series.Points.AddRange(points);
        return series;
    }

    private static OxyColor ColourOf(Channel channel) =>
        OxyColor.Parse(
            channel switch
            {
                Channel.Red => "#c62828",
                Channel.Green => "#2e7d32",
                Channel.Blue => "#1565c0",
                _ => "#333333",
            }
        );
}
