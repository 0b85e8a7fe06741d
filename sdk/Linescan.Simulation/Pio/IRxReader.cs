namespace Linescan.Simulation.Pio;

/// <summary>Empties an RX FIFO while the block runs, as DMA does.</summary>
internal interface IRxReader
{
    /// <summary>Takes what it can from a FIFO that has reached its threshold.</summary>
    /// <returns>Whether the block should pause at the end of this cycle.</returns>
    bool Drain(Fifo fifo);
}
