namespace Linescan.Simulation.Pio;

/// <summary>Empties an RX FIFO while the block runs, as DMA does.</summary>
internal interface IRxReader
{
    /// <summary>
    /// Words that can be pushed for certain before the FIFO stays full or the reader asks for a pause.
    /// </summary>
    int Room { get; }

    /// <summary>Takes what it can from a FIFO that has reached its threshold.</summary>
    /// <returns>Whether the block should pause at the end of this cycle.</returns>
    bool Drain(Fifo fifo);
}
