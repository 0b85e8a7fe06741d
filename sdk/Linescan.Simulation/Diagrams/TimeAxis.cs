namespace Linescan.Simulation.Diagrams;

/// <summary>Maps times to positions, evenly between each two neighbouring stops.</summary>
internal sealed class TimeAxis
{
    public const double Left = 150,
        Right = Canvas.Width - Canvas.Margin;

    private readonly List<double> _positions = [0];

    /// <param name="stops">Two or more different times.</param>
    /// <param name="weight">The share of the width that a stretch of some length gets.</param>
    public TimeAxis(IEnumerable<long> stops, Func<long, double> weight)
    {
        Stops = [.. stops.Distinct().Order()];
        foreach (var (from, to) in Stretches)
        {
            _positions.Add(_positions[^1] + weight(to - from));
        }
    }

    public List<long> Stops { get; }

    public long Start => Stops[0];

    public long End => Stops[^1];

    public IEnumerable<(long From, long To)> Stretches => Stops.Zip(Stops.Skip(1));

    public double X(long time)
    {
        time = Math.Clamp(time, Start, End);
        int i = Math.Max(1, Stops.FindIndex(stop => stop >= time));
        double position = double.Lerp(
            _positions[i - 1],
            _positions[i],
            (double)(time - Stops[i - 1]) / (Stops[i] - Stops[i - 1])
        );
        return double.Lerp(Left, Right, position / _positions[^1]);
    }
}
