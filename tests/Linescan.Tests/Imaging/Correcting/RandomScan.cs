using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Linescan.Imaging;

namespace Linescan.Tests.Imaging.Correcting;

/// <summary>A scan whose format, references and lines all follow from a width and a seed.</summary>
internal sealed class RandomScan(int width, int seed)
{
    private const int Rows = 4;

    private readonly Random _random = new(seed);

    /// <summary>The greatest distance between the corrector and the plain reference, in output codes.</summary>
    public double WorstError()
    {
        var format = DrawFormat();
        var swing = Draw(0.05, 0.7);
        var references = _random.Next(3);
        var white = references > 0 ? DrawLines(format, 3, 0.7 * swing, swing) : null;
        var dark = references > 1 ? DrawLines(format, 3, -0.005, 0.01) : null;
        var corrector = new LineCorrector(format, Calibrate(format, dark, white));
        var lines = DrawLines(
            format,
            Rows + (int)Math.Ceiling(format.Segments.Max(segment => segment.RowDelay)),
            -0.03,
            white is null ? 1 : swing
        );
        var expected = new PlainCorrection(format, dark, white).Rows(lines, Rows);
        var row = new ushort[corrector.RowLength];
        var actual = lines.Where(line => Push(corrector, line, row)).Select(_ => row.ToArray()).ToArray();
        return actual.Length != Rows
            ? double.PositiveInfinity
            : expected
                .SelectMany(values => values)
                .Zip(actual.SelectMany(values => values), (a, b) => Math.Abs(a - b))
                .Max();
    }

    private static Calibration Calibrate(LineFormat format, ScriptedLine[]? dark, ScriptedLine[]? white) =>
        white is null ? Calibration.BlackLevelOnly
        : dark is null ? Calibration.FromWhite(new ScriptedSource(format, white).Average())
        : Calibration.From(new ScriptedSource(format, dark).Average(), new ScriptedSource(format, white).Average());

    private bool Push(LineCorrector corrector, ScriptedLine line, ushort[] row)
    {
        if (_random.Next(2) == 0)
        {
            return corrector.Push(line.Samples, line.Black, row);
        }

        var swapped = Array.ConvertAll(line.Samples, BinaryPrimitives.ReverseEndianness);
        return corrector.PushBigEndian(MemoryMarshal.AsBytes(swapped.AsSpan()), line.Black, row);
    }

    private LineFormat DrawFormat()
    {
        Channel[] channels = _random.Next(2) == 0 ? [Channel.Gray] : [Channel.Red, Channel.Green, Channel.Blue];
        var delayStep = new[] { 0, 1, 1, 0.5, 0.37 }[_random.Next(5)];
        var segments = new List<LineSegment>();
        for (var channel = 0; channel < channels.Length; channel++)
        {
            var seam = new[] { 0, width / 2, _random.Next(width) }[_random.Next(3)];
            var step = _random.Next(1, 5);
            foreach (var (start, end) in new[] { (0, seam), (seam, width) })
            {
                for (var first = start; first < Math.Min(start + step, end); first++)
                {
                    segments.Add(
                        new LineSegment(
                            channel,
                            first,
                            step,
                            (end - first + step - 1) / step,
                            delayStep * _random.Next(7)
                        )
                    );
                }
            }
        }

        return new LineFormat(width, channels, _random.Next(8, 17), _random.Next(2) == 0, segments, null);
    }

    private ScriptedLine[] DrawLines(LineFormat format, int count, double least, double most)
    {
        var fullScale = (1 << format.Bits) - 1;
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                {
                    var black = format.Segments.Select(_ => Draw(0.04, 0.2)).ToArray();
                    var samples = new ushort[width * format.Channels.Count];
                    foreach (var (sample, segment) in PlainCorrection.Places(format))
                    {
                        samples[sample] = Code(black[segment] + Draw(least, most));
                    }

                    return new ScriptedLine(samples, Array.ConvertAll(black, Code));
                }),
        ];

        ushort Code(double level) =>
            (ushort)Math.Round(fullScale * Math.Clamp(format.FallsWithLight ? 1 - level : level, 0, 1));
    }

    private double Draw(double least, double most) => double.Lerp(least, most, _random.NextDouble());
}
