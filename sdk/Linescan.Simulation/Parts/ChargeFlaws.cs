using Linescan.Compiler.Definitions;

namespace Linescan.Simulation.Parts;

/// <summary>Transfer inefficiency and shot noise, worked out for a whole register at once.</summary>
internal sealed class ChargeFlaws(SensorMode mode)
{
    /// <summary>The most pixels by which lost charge falls behind.</summary>
    public const int Reach = 2;

    private readonly float _electron = (float)mode.Figures["conversionGain"].Typical;
    private readonly float _saturation = (float)mode.Figures.Saturation.Typical;
    private readonly bool _hasTwoRegisters = mode.Figures["registerImbalance"].Typical > 0;
    private readonly int _cells = mode.Layout.FirstEffective + mode.Layout.Effective;
    private readonly float _wholeLoss = mode.Figures["transferEfficiency"].Typical is > 0 and < 1 and var efficiency
        ? (float)(1 - efficiency)
        : 0;
    private float[] _normals = [];

    public void Apply(Span<float> register, LineSegment segment, ref Noise noise)
    {
        // Where odd and even pixels have a register each, the next packet in the same register is the next pixel but
        // one.
        int behind = _hasTwoRegisters && segment.Step == 1 ? Reach : 1;
        for (int i = _cells - 1; i >= 0; i--)
        {
            float lost = register[i] * _wholeLoss * (i + 1) / _cells;
            register[i] -= lost;
            register[i + behind] += lost;
        }

        // Electrons that are left behind at random are still a Poisson count, so the noise comes second. A full well
        // has none.
        _normals = _normals.Length == register.Length ? _normals : new float[register.Length];
        Array.Clear(_normals);
        noise.AddNormal(_normals, 1);
        for (int i = 0; i < register.Length; i++)
        {
            if (register[i] > 0 && register[i] < 0.999f * _saturation)
            {
                register[i] = Math.Min(_saturation, register[i] + (_normals[i] * MathF.Sqrt(register[i] * _electron)));
            }
        }
    }
}
