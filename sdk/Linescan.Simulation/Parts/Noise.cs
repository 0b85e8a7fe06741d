namespace Linescan.Simulation.Parts;

/// <summary>
/// Random numbers that depend only on what they are for, so a scan's bytes do not depend on how far the simulator ran
/// ahead.
/// </summary>
internal struct Noise
{
    private const int TableSize = 1 << 16;

    private static readonly float[] Normals = MakeNormals();

    private ulong _state;

    public Noise(params ReadOnlySpan<long> keys)
    {
        foreach (long key in keys)
        {
            _state = Next() ^ (ulong)key;
        }
    }

    /// <summary>Evenly spread from 0 up to 1.</summary>
    public double Uniform() => (Next() >> 11) * (1.0 / (1UL << 53));

    /// <summary>
    /// Even steps from 0 to 1 in a random order. Unlike separate draws, they have exactly the mean and the ends of
    /// their spread.
    /// </summary>
    public double[] ShuffledSteps(int count)
    {
        var steps = new double[count];
        for (int i = 0; i < count; i++)
        {
            int place = (int)(Uniform() * (i + 1));
            steps[i] = steps[place];
            steps[place] = (i + 0.5) / count;
        }

        return steps;
    }

    /// <summary>
    /// Adds normally distributed values. The sum of two stretches of one table is as good as fresh draws, and far
    /// quicker.
    /// </summary>
    public void AddNormal(Span<float> values, float sigma)
    {
        float scale = sigma / MathF.Sqrt(2);
        var (first, second) = ((int)Next(), (int)Next());
        for (int i = 0; i < values.Length; i++)
        {
            values[i] += scale * (Normals[(first + i) & (TableSize - 1)] + Normals[(second - i) & (TableSize - 1)]);
        }
    }

    private static float[] MakeNormals()
    {
        var noise = new Noise(TableSize);
        var table = new float[TableSize];
        for (int i = 0; i < TableSize; i++)
        {
            table[i] = (float)(Math.Sqrt(-2 * Math.Log(1 - noise.Uniform())) * Math.Cos(2 * Math.PI * noise.Uniform()));
        }

        return table;
    }

    // SplitMix64.
    private ulong Next()
    {
        ulong mixed = _state += 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return mixed ^ (mixed >> 31);
    }
}
