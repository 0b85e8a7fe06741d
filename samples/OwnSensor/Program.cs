// Measures a shadow with a sensor that Linescan does not know: on the simulator, or with --pi on the rig in
// gauge.rig.json.
using Linescan;
using Linescan.Drivers;

const double PixelMillimetres = 0.00525;

try
{
    using var gauge = args.Contains("--pi") ? Gauge.Open() : Gauge.Simulate(new Wire());
    foreach (var line in gauge.ReadLines(3))
    {
        var light = line.Gray.ToArray();
        int half = light.Max() / 2;
        Console.WriteLine(
            FormattableString.Invariant(
                $"Line {line.Number}: the shadow is {light.Count(value => value < half) * PixelMillimetres:F2} mm wide."
            )
        );
    }

    return 0;
}
catch (LinescanException failure)
{
    Console.Error.WriteLine(failure.Message);
    return 1;
}

/// <summary>A wire that hides a tenth of the sensor.</summary>
internal sealed class Wire : IPicture
{
    public int Width => 10;

    public int Height => 1;

    public void ReadRow(int row, Span<float> linearRgb)
    {
        linearRgb.Fill(1);
        linearRgb.Slice(3 * 4, 3).Clear();
    }
}
