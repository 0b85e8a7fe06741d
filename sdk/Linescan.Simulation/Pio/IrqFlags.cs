namespace Linescan.Simulation.Pio;

/// <summary>The eight shared flags. A machine's change shows one system cycle later.</summary>
internal sealed class IrqFlags
{
    private int _raised;
    private int _cleared;

    public int Visible { get; private set; }

    public bool ChangePending => (_raised | _cleared) != 0;

    public void Raise(int mask) => _raised |= mask & 0xFF;

    public void Clear(int mask) => _cleared |= mask & 0xFF;

    public void EndCycle()
    {
        Visible = (Visible & ~_cleared) | _raised;
        _raised = _cleared = 0;
    }
}
