namespace Linescan.Simulation.Kernel;

/// <summary>The three ways in which the rp1-pio driver has moved samples.</summary>
internal enum DriverGeneration
{
    /// <summary>DMA runs only inside a read, which times out after a second.</summary>
    Old,

    /// <summary>DMA moves one chunk at a time; chunks can be queued ahead, and a read waits without limit.</summary>
    OneShot,

    /// <summary>As <see cref="OneShot"/>, and DMA can also run all the time into a ring.</summary>
    Cyclic,
}
