namespace Linescan.Simulation.Kernel;

/// <summary>What one open descriptor holds.</summary>
internal sealed class Client
{
    private int _signalled;

    public int Machines { get; set; }

    public uint Instructions { get; set; }

    /// <summary>Any thread may signal the client.</summary>
    public void Signal() => Volatile.Write(ref _signalled, 1);

    public bool TakeSignal() => Interlocked.Exchange(ref _signalled, 0) != 0;
}
