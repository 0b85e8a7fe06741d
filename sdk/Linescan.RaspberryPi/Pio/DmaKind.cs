namespace Linescan.RaspberryPi.Pio;

/// <summary>How the kernel's driver moves samples.</summary>
internal enum DmaKind
{
    /// <summary>Only during a read, which gives up after a second.</summary>
    OneShotWithTimeout,

    /// <summary>One chunk at a time, which may be queued ahead.</summary>
    OneShot,

    /// <summary>All the time, into a ring.</summary>
    Cyclic,
}
